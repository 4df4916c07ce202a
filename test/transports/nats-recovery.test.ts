import { setTimeout as sleep } from 'node:timers/promises';
import { run } from '@roundtable/core';
import { describe, expect } from 'vitest';
import { endProcess, hasNats } from '../support/nats.js';
import { runsInFull } from '../support/thorough.js';
import { instance, n, stir } from './fixtures/protocols.js';
import { eventually, expected, failureOf, test } from './stage.js';

const TESTS = 'the tests of recovery over NATS';

describe.runIf(runsInFull(TESTS) && hasNats(TESTS)).concurrent('a run survives', () => {
  test('a host that is killed and started again, twice, without a name', async ({ stage }) => {
    const broker = await stage.broker();
    const [, victim] = await Promise.all([1, 2].map(() => stage.hostProcess(broker.url)));
    const running = await stage.runUntil(4, { transport: `${broker.url}?hosts=2` });
    await endProcess(victim.child);
    const fifth = running.step();
    const successor = await stage.hostProcess(broker.url);
    await fifth;
    await running.step();

    running.resume();
    await endProcess(successor.child);
    await stage.hostProcess(broker.url);
    expect(await running.result).toEqual(expected);
    await broker.emptied();
  });

  test('the death of all its hosts, each of which comes back to its own rows', async ({
    stage,
  }) => {
    const { url } = await stage.broker();
    const shares = [
      { first: 0, count: 2 },
      { first: 2, count: 7 },
    ];
    const hosts = await Promise.all(shares.map((rows) => stage.hostProcess(url, { rows })));
    const running = await stage.runUntil(5, { transport: `${url}?hosts=2`, n: undefined });
    await Promise.all(hosts.map(({ child }) => endProcess(child)));
    running.resume();
    const second = await stage.hostProcess(url, { rows: shares[1] });
    expect(await second.saw('joined')).toContain('as host 1 of 2');
    await stage.hostProcess(url, { rows: shares[0] });
    expect(await running.result).toEqual(expected);
  });

  test('two hosts that both want the vacant seat: one gets it', async ({ stage }) => {
    const { url } = await stage.broker();
    const victim = await stage.hostProcess(url, { name: 'twin' });
    const running = await stage.runUntil(4, { transport: url });
    const twins = await Promise.all([1, 2].map(() => stage.host(url, { name: 'twin' })));
    await endProcess(victim.child);
    running.resume();
    expect(await running.result).toEqual(expected);
    expect(twins.map((twin) => twin.count('joined')).sort()).toEqual([0, 1]);
  });

  test('a host that was taken for dead and wakes up: it gives way', async ({ stage }) => {
    const { url } = await stage.broker();
    const [sleeper] = await Promise.all([stage.hostProcess(url), stage.host(url)]);
    const running = await stage.runUntil(4, { transport: `${url}?hosts=2` });
    sleeper.child.kill('SIGSTOP');
    await stage.host(url);
    await running.step();
    sleeper.child.kill('SIGCONT');
    expect(await sleeper.saw('left')).toContain('another host has taken the seat');
    running.resume();
    expect(await running.result).toEqual(expected);
  });

  test.for(['SIGKILL', 'SIGINT'] as const)(
    'a broker restarted by %s',
    async (signal, { stage }) => {
      const broker = await stage.broker();
      const hosts = await Promise.all([1, 2].map(() => stage.hostProcess(broker.url)));
      const transport = `${broker.url}?hosts=2`;
      const running = await stage.runUntil(4, { transport });
      await broker.stop(signal);
      running.resume();
      await Promise.all(hosts.map((host) => host.saw('disconnected')));
      await broker.start();
      expect(await running.result).toEqual(expected);
      expect(await run(stir, { transport, n, instance })).toEqual(expected);
      await broker.emptied();
    },
  );

  test('a broker and a host killed together', async ({ stage }) => {
    const broker = await stage.broker();
    const [victim] = await Promise.all([stage.hostProcess(broker.url), stage.host(broker.url)]);
    const running = await stage.runUntil(6, { transport: `${broker.url}?hosts=2` });
    await Promise.all([broker.stop(), endProcess(victim.child)]);
    running.resume();
    await Promise.all([stage.hostProcess(broker.url), broker.start()]);
    expect(await running.result).toEqual(expected);
  });

  test.for(['host', 'coordinator'])(
    "a %s's connection that loses frames in flight and stays down for seconds",
    async (party, { stage }) => {
      const broker = await stage.broker();
      const relay = await stage.relay(broker);
      const urlOf = (who: string): string => (who === party ? relay.url : broker.url);
      await Promise.all([stage.hostProcess(urlOf('host')), stage.host(broker.url)]);
      const running = await stage.runUntil(4, { transport: `${urlOf('coordinator')}?hosts=2` });
      const stored = (): Promise<number> =>
        broker.inspect(async ({ streams }) => (await streams.list().next())[0].state.messages);
      const before = await stored();

      relay.deafen();
      running.resume();
      // Two ticks, and at least one host's exchange and report.
      await eventually(async () => expect(await stored()).toBeGreaterThanOrEqual(before + 4));
      relay.cut();
      await sleep(2000);
      relay.mend();
      expect(await running.result).toEqual(expected);
    },
  );

  test('a connection that goes silent without closing', async ({ stage }) => {
    const broker = await stage.broker();
    const relay = await stage.relay(broker);
    const host = await stage.hostProcess(relay.url);
    const running = await stage.runUntil(4, { transport: broker.url, deadline: Infinity });
    relay.deafen();
    running.resume();
    await host.saw('disconnected');
    relay.cut();
    relay.mend();
    expect(await running.result).toEqual(expected);
  });

  test('a pause longer than its expiry, with the whole log kept', async ({ stage }) => {
    const { url } = await stage.broker();
    const victim = await stage.hostProcess(url);
    const running = await stage.runUntil(4, { transport: `${url}?expiry=30` });
    await sleep(35_000);
    await endProcess(victim.child);
    await stage.host(url);
    running.resume();
    expect(await running.result).toEqual(expected);
  });

  test('but not a host that comes back with other data', async ({ stage }) => {
    const { url } = await stage.broker();
    const rows = { first: 0, count: 4 };
    const [victim] = await Promise.all([
      stage.hostProcess(url, { rows }),
      stage.hostProcess(url, { rows: { first: 4, count: 5 } }),
    ]);
    const running = await stage.runUntil(4, { transport: `${url}?hosts=2`, n: undefined });
    await endProcess(victim.child);
    running.resume();
    await stage.hostProcess(url, { rows: { ...rows, shift: 1 } });
    const { message } = await failureOf(running.result);
    expect(message).toMatch(/Host 0 sent two different frames .* same data and code/);
  });
});
