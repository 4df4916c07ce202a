import { run, start } from '../run/run.js';
import { withFaults } from '../transport/faults.js';
import type { Transport } from '../transport/transport.js';
import { type Case, DEADLINE, expectSame } from './case.js';
import { scripted } from './protocols.js';
import { type Act, outcomeOf, type Script, script } from './script.js';

const MIXED: readonly Act[] = ['shout', 'whisper', 'flood', 'whisper', 'shout'];
const repeated = (times: number): Act[] => Array.from({ length: times }, () => MIXED).flat();

export async function expectOutcome(transport: Transport, instance: Script): Promise<void> {
  const result = await run(scripted, { transport, instance, deadline: DEADLINE });
  expectSame('The result', result, outcomeOf(instance));
}

export const deliveryCases: readonly Case[] = [
  {
    title: 'one host gives the right outputs and counts',
    hosts: 1,
    check: (transport) => expectOutcome(transport, script(5, MIXED)),
  },
  {
    title: 'messages are read in the next round, in order of sender, over many rounds',
    hosts: 3,
    check: (transport) => expectOutcome(transport, script(11, repeated(10))),
  },
  {
    title: 'frames that come late and out of order change nothing',
    hosts: 3,
    async check(transport) {
      const shuffled = await withFaults(transport, { reorder: 0.5, duplicate: 0 });
      await expectOutcome(shuffled, script(7, repeated(2)));
    },
  },
  {
    title: 'frames that come twice are read once',
    hosts: 2,
    async check(transport) {
      const doubled = await withFaults(transport, { reorder: 0, duplicate: 1 });
      await expectOutcome(doubled, script(7, repeated(2)));
    },
  },
  {
    title: 'rounds in which nothing is sent still pass',
    hosts: 2,
    check: (transport) =>
      expectOutcome(transport, script(4, ['rest', 'rest', 'shout', 'rest', 'rest', 'whisper'])),
  },
  {
    title: 'frames far above 1 MiB arrive whole',
    hosts: 2,
    // 330 × 330 messages of 40 bytes make a frame of 4 MiB each way.
    check: (transport) => expectOutcome(transport, script(660, ['flood'])),
  },
  {
    title: 'an instance far above 1 MiB reaches every host',
    hosts: 2,
    check: (transport) => expectOutcome(transport, script(4, ['shout'], 8 * 2 ** 20)),
  },
  {
    title: 'more hosts than nodes',
    hosts: 4,
    async check(transport) {
      await expectOutcome(transport, script(2, MIXED));
      await expectOutcome(transport, script(1, MIXED));
    },
  },
  {
    title: 'two runs at once do not mix',
    hosts: 2,
    async check(transport) {
      const instances = [script(6, repeated(3)), script(7, repeated(3))];
      const runs = instances.map((instance) =>
        start(scripted, { transport, instance, deadline: DEADLINE, pace: 'step' }),
      );
      // Both are under way before either may finish.
      await Promise.allSettled(runs.map((one) => one.step()));
      for (const one of runs) one.resume();
      await Promise.allSettled(runs.map((one) => one.result));
      for (const [at, one] of runs.entries()) {
        expectSame(`The result of run ${at + 1}`, await one.result, outcomeOf(instances[at]));
      }
    },
  },
];
