import { lastValueFrom, timeout } from 'rxjs';
import { run, start } from '../run/run.js';
import { planOf } from '../run/run-options.js';
import { type Case, DEADLINE, expectFailure, expectSame } from './case.js';
import { expectOutcome } from './delivery.js';
import { scripted } from './protocols.js';
import { type Act, script } from './script.js';

const LONG: readonly Act[] = Array.from({ length: 1000 }, () => 'whisper');

export const endingCases: readonly Case[] = [
  {
    title: 'a node that throws fails the run with its place and cause',
    hosts: 2,
    async check(transport) {
      const instance = script(4, ['shout', 'throw', 'shout']);
      const running = run(scripted, { transport, instance, deadline: DEADLINE });
      const { node, round, cause } = await expectFailure(running, 'node');
      expectSame('The node and round', [node, round], [3, 2]);
      expectSame('The cause', `${cause}`, 'RangeError: the script says so');
    },
  },
  {
    title: 'a breach of bandwidth fails the run',
    hosts: 2,
    async check(transport) {
      const instance = script(4, ['breach']);
      await expectFailure(run(scripted, { transport, instance, deadline: DEADLINE }), 'bandwidth');
    },
  },
  {
    title: 'an abort in mid-run ends it, and the transport serves the next run',
    hosts: 2,
    async check(transport) {
      const abort = new AbortController();
      const running = run(scripted, {
        transport,
        instance: script(4, LONG),
        deadline: DEADLINE,
        signal: abort.signal,
        onRound: ({ round }) => round === 3 && abort.abort(),
      });
      expectSame('The round', (await expectFailure(running, 'aborted')).round, 3);
      await expectOutcome(transport, script(4, ['shout']));
    },
  },
  {
    title: 'an abort ends a paused run',
    hosts: 2,
    async check(transport) {
      const abort = new AbortController();
      const options = { transport, deadline: DEADLINE, signal: abort.signal };
      const paused = start(scripted, { ...options, instance: script(4, LONG), pace: 'step' });
      await paused.step();
      abort.abort();
      await expectFailure(paused.result, 'aborted');
    },
  },
  {
    title: 'an abort while the transport opens ends the run',
    hosts: 2,
    async check(transport) {
      const abort = new AbortController();
      const running = run(scripted, {
        instance: script(4, LONG),
        deadline: DEADLINE,
        signal: abort.signal,
        transport: {
          open(job, request) {
            const opening = transport.open(job, request);
            abort.abort();
            return opening;
          },
        },
      });
      await expectFailure(running, 'aborted');
    },
  },
  {
    title: 'a session covers every rank, and closing it unused completes its port',
    hosts: 3,
    async check(transport) {
      const job = { protocol: scripted, instance: script(10, LONG), plan: planOf({}) };
      const { signal } = new AbortController();
      const session = await transport.open(job, { n: 10, signal, deadline: DEADLINE });
      const frames = session.port.frames.pipe(timeout(DEADLINE * 1000));
      await Promise.all([lastValueFrom(frames, { defaultValue: undefined }), session.close()]);

      const { boundaries } = session;
      const ascending = [...boundaries].sort((a, b) => a - b);
      expectSame('The boundaries', boundaries, [0, ...ascending.slice(1, -1), 10]);
    },
  },
];
