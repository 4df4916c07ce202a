// Fleets of several releases, with the real builds of the earlier ones.
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as core from '@roundtable/core';
import { Mailbox, type Port, runHost } from '@roundtable/core/transport';
import { describe, expect } from 'vitest';
import { endProcess, hasNats } from '../support/nats.js';
import { RELEASES, useRelease } from '../support/releases.js';
import { runsInFull } from '../support/thorough.js';
import { Deadline } from './deadline.js';
import { drawingOn } from './fixtures/drawing.js';
import { failureOf, heardFrom, type Stage, test } from './stage.js';

const TESTS = 'the tests of fleets of several releases';
const TODAY = fileURLToPath(new URL('../..', import.meta.url));

const drawing: core.Protocol<undefined> = drawingOn(core);
const stopped = { n: 4, until: ({ round }: core.RoundSummary) => round === 3 };

async function host(stage: Stage, checkout: string, url: string, name: string) {
  const started = stage.process('any-release', { role: 'host', checkout, url, name });
  await started.saw('connected');
  return started;
}

const runFrom = (stage: Stage, checkout: string, url: string): Promise<string> =>
  stage.process('any-release', { role: 'coordinator', checkout, url }).saw('ended');

function oneHost(play: typeof runHost): core.Transport {
  return {
    async open(job, { n = 0 }) {
      const mailboxes = [new Mailbox(), new Mailbox()];
      const [port, own] = mailboxes.map(
        ({ frames }): Port => ({ frames, send: (to, frame) => mailboxes[to].put(frame) }),
      );
      void play(job, { index: 0, boundaries: [0, n] }, port);
      const close = async (): Promise<void> => {
        for (const mailbox of mailboxes) mailbox.close();
      };
      return { boundaries: [0, n], port: own, close };
    },
  };
}

describe.runIf(runsInFull(TESTS) && hasNats(TESTS)).for(Object.values(RELEASES))(
  'beside %s',
  (commit) => {
    const built = useRelease(commit);

    test('a run names the host that is too old, and takes a new one when it comes', async ({
      stage,
    }) => {
      const broker = await stage.broker();
      const { url } = broker;
      await Promise.all([host(stage, built(), url, 'old'), host(stage, TODAY, url, 'new')]);
      const options = { ...stopped, transport: `${url}?hosts=2` };
      const deadline = new Deadline();
      const failure = failureOf(core.run(drawing, { ...options, deadline: deadline.seconds }));
      await heardFrom(broker, 2);
      expect((await deadline.pass(failure)).message).toMatch(/Host old was refused: .* too old/);

      const running = core.run(drawing, { ...options, deadline: Infinity });
      await host(stage, TODAY, url, 'newer');
      expect(await running).toEqual(await core.run(drawing, stopped));
    });

    test('an old spare takes no seat, and is named', async ({ stage }) => {
      const broker = await stage.broker();
      const { url } = broker;
      const [victim, spare] = await Promise.all([
        host(stage, TODAY, url, 'new'),
        host(stage, built(), url, 'old'),
      ]);
      const deadline = new Deadline();
      const running = core.start(drawing, {
        n: 4,
        transport: url,
        pace: 'step',
        deadline: deadline.seconds,
      });
      const failure = failureOf(running.result);
      await running.step();
      await endProcess(victim.child);
      running.resume();
      await heardFrom(broker, 1, 12);
      const { message } = await deadline.pass(failure);
      expect(message).toMatch(/host 0 \(new\).*Host old was refused: .* too old/);
      expect(spare.count('joined')).toBe(0);
    });

    test("over a transport of one's own, either side says which is too old", async () => {
      const load = (entry: string) =>
        import(pathToFileURL(join(built(), 'packages/core/dist', entry)).href);
      const [oldCore, oldKit] = await Promise.all([load('index.js'), load('transport-kit.js')]);
      const onOldHost = core.run(drawing, { n: 4, transport: oneHost(oldKit.runHost) });
      await expect(onOldHost).rejects.toThrow('on host 0 is too old');
      const fromOldCoordinator = oldCore.run(drawingOn(oldCore), {
        n: 4,
        transport: oneHost(runHost),
      });
      await expect(fromOldCoordinator).rejects.toThrow('on the coordinator is too old');
    });

    test('an old coordinator is refused by a new host, and told why', async ({ stage }) => {
      const { url } = await stage.broker();
      const upgraded = await host(stage, TODAY, url, 'new');
      const ending = await runFrom(stage, built(), `${url}?deadline=8`);
      expect(ending).toMatch(/Host new was refused: .*coordinator is too old/);
      expect(upgraded.count('joined')).toBe(0);
    });

    test('in a rolling upgrade, both coordinators are served, each by its own hosts', async ({
      stage,
    }) => {
      const { url } = await stage.broker();
      const checkouts = [built(), built(), TODAY, TODAY];
      const hosts = await Promise.all(checkouts.map((one, at) => host(stage, one, url, `h${at}`)));
      const endings = await Promise.all(
        [built(), TODAY].map((one) => runFrom(stage, one, `${url}?hosts=2&deadline=80`)),
      );
      const { outputs } = await core.run(drawing, { n: 4 });
      expect(endings).toEqual([JSON.stringify(outputs), JSON.stringify(outputs)]);
      for (const one of hosts) await one.saw('joined');
      expect(hosts.map((one) => one.count('joined'))).toEqual([1, 1, 1, 1]);
    });
  },
);
