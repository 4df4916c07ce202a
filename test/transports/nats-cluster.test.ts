import { run } from '@roundtable/core';
import { describe, expect } from 'vitest';
import { accountWith, endProcess, formCluster, hasNats, type TestBroker } from '../support/nats.js';
import { runsInFull } from '../support/thorough.js';
import { Deadline } from './deadline.js';
import { instance, n, stir } from './fixtures/protocols.js';
import { expected, failureOf, heardFrom, type Stage, test } from './stage.js';

const TESTS = 'the tests of NATS clusters';
/** Elections take as long as the machine lets them, and are not what these tests measure. */
const PATIENT = 'hosts=2&deadline=150';

const listOf = (servers: readonly TestBroker[]): string =>
  `nats://${servers.map(({ port }) => `127.0.0.1:${port}`)}`;

/** Three servers and two hosts, ready to keep a stream three times. */
async function cluster(stage: Stage, config = ''): Promise<TestBroker[]> {
  const servers = await stage.servers(3);
  formCluster(servers, () => config);
  await Promise.all(servers.map((server) => server.start()));
  await Promise.all(servers.slice(1).map(({ url }) => stage.host(`${url}?${PATIENT}`)));
  const transport = `${listOf(servers)}?${PATIENT}&replicas=3`;
  expect(await run(stir, { transport, n, instance })).toEqual(expected);
  await servers[0].emptied();
  return servers;
}

/** The servers in the order: the one that leads the only stream, then the others. */
async function leaderFirst(servers: readonly TestBroker[]): Promise<TestBroker[]> {
  const [name] = await servers[0].streams();
  const { cluster } = await servers[0].inspect(({ streams }) => streams.info(name));
  const leads = ({ port }: TestBroker): number => Number(cluster?.leader === `s${port}`);
  expect(servers.filter(leads)).toHaveLength(1);
  return servers.toSorted((a, b) => leads(b) - leads(a));
}

describe.runIf(runsInFull(TESTS) && hasNats(TESTS)).concurrent('on three servers', () => {
  test.for([0, 1, 2])(
    'a run survives the loss of number %d, and the next starts',
    async (at, { stage }) => {
      const servers = await cluster(stage);
      const transport = `${listOf(servers)}?${PATIENT}`;
      const running = await stage.runUntil(4, { transport });
      await (await leaderFirst(servers))[at].stop();
      running.resume();
      expect(await running.result).toEqual(expected);
      // A dead server is taken for alive for longer than this deadline.
      expect(await run(stir, { transport, n, instance, deadline: 80 })).toEqual(expected);
    },
  );

  test("a run survives the stream's leader freezing, and a host dying with it", async ({
    stage,
  }) => {
    const servers = await cluster(stage);
    const victim = await stage.hostProcess(`${listOf(servers)}?${PATIENT}`);
    const running = await stage.runUntil(4, {
      transport: `${listOf(servers)}?hosts=3&deadline=150`,
    });
    await (await leaderFirst(servers))[0].freeze();
    await endProcess(victim.child);
    running.resume();
    await stage.hostProcess(`${listOf(servers)}?${PATIENT}`);
    expect(await running.result).toEqual(expected);
  });

  test.for([
    ['SIGINT', 3],
    ['SIGINT', 1],
    ['SIGUSR2', 3],
    ['SIGUSR2', 1],
  ] as const)(
    'a run survives a restart by %s, with replicas=%d',
    async ([signal, replicas], { stage }) => {
      const servers = await cluster(stage);
      const running = await stage.runUntil(4, {
        transport: `${listOf(servers)}?${PATIENT}&replicas=${replicas}`,
      });
      const [leader, other] = await leaderFirst(servers);
      const stopped = leader.stop(signal);
      running.resume();
      await stopped;
      // Long enough for a few refusals in a row, unless the run has found a new leader and ended.
      await Promise.race([heardFrom(other, 2, 16).catch(() => {}), running.result]);
      await leader.start();
      expect(await running.result).toEqual(expected);
    },
  );

  test('a hosted account keeps three copies within its limits, through a lost server', async ({
    stage,
  }) => {
    const limits = 'max_bytes_required: true, max_file: 50MB, max_consumers: 3';
    const servers = await cluster(stage, accountWith(limits));
    const running = await stage.runUntil(4, { transport: `${listOf(servers)}?${PATIENT}` });
    await (await leaderFirst(servers))[0].stop();
    running.resume();
    expect(await running.result).toEqual(expected);
  });

  test('with one server shut down, a run makes do with one copy', async ({ stage }) => {
    const [down, ...others] = await cluster(stage);
    await down.stop('SIGINT');
    expect(
      await run(stir, { transport: `${listOf([down, ...others])}?${PATIENT}`, n, instance }),
    ).toEqual(expected);
  });

  test('the loss of the only copy is blamed on the broker, not on the hosts', async ({ stage }) => {
    const servers = await cluster(stage);
    const deadline = new Deadline();
    const transport = `${listOf(servers)}?hosts=2&replicas=1&deadline=${deadline.seconds}`;
    const running = await stage.runUntil(4, { transport });
    const [leader, other] = await leaderFirst(servers);
    await leader.stop();
    running.resume();
    await heardFrom(other, 2);
    const { message } = await deadline.pass(failureOf(running.result));
    expect(message).toMatch(/^Round 5 had no word from the broker at /);
  });
});
