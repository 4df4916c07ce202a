import { defineProtocol, message, type Node, run, start } from '@roundtable/core';
import { type NatsOptions, nats } from '@roundtable/transport-nats';
import { describe, expect } from 'vitest';
import { accountWith, formCluster, hasNats, type TestBroker } from '../support/nats.js';
import { runsInFull } from '../support/thorough.js';
import { instance, n, stir } from './fixtures/protocols.js';
import { failureOf, type Stage, test, type Witness } from './stage.js';

const TESTS = 'the tests of NATS stores that fill up';
const noise = message('noise', ['a', 'b', 'c', 'd']);

function chat(node: Node<number>): boolean {
  if (node.round > node.input) return true;
  const [a, b, c, d] = noise.fields.map(() => node.random());
  node.broadcast(noise, { a, b, c, d });
  return false;
}

/** Its instance is the number of rounds, each of which stores 64 kB that no encoding can shrink. */
const chatter = defineProtocol({
  name: 'chatter',
  size: () => 2000,
  inputs: (rounds: number) => () => rounds,
  initial: 'chatting',
  states: {
    chatting: {
      entry: ({ context }) => context.node.takeDuty(() => chat(context.node)),
      on: { round: 'done' },
    },
    done: { type: 'final' },
  },
  output: ({ context }) => context.node.random(),
});
const ROUNDS_FOR_2_MB = 32;

/** With no deadline, an error can only come from a refusal that was understood. */
const chatOn = (options: NatsOptions, rounds = ROUNDS_FOR_2_MB) =>
  run(chatter, { transport: nats({ hosts: 2, ...options }), instance: rounds, deadline: Infinity });
const expected = await run(chatter, { instance: ROUNDS_FOR_2_MB });

async function served(stage: Stage, size: number, config: string) {
  const servers: TestBroker[] = await stage.servers(size);
  if (size > 1) formCluster(servers, () => config);
  else servers[0].configure(config);
  await Promise.all(servers.map((server) => server.start()));
  const { url } = servers[0];
  const hosts: Witness[] = await Promise.all(
    [0, 1].map(() => stage.host({ url, deadline: 150 }, { protocols: [chatter] })),
  );
  // This waits until a cluster has formed.
  await chatOn({ url, replicas: size }, 1);
  await servers[0].emptied();
  const warnings: string[] = [];
  const options = { url, onWarning: (warning: string) => warnings.push(warning) };
  return { options, warnings, hosts, broker: servers[0] };
}

describe.runIf(hasNats(TESTS)).concurrent('on one server', () => {
  test('a stream grows as far as its account allows', async ({ stage }) => {
    const config = accountWith('max_file: 2500KB, max_bytes_required: true');
    const { options, warnings, broker } = await served(stage, 1, config);
    expect(await chatOn(options)).toEqual(expected);
    const { message } = await failureOf(chatOn(options, 2 * ROUNDS_FOR_2_MB));
    expect(message).toMatch(/Raise .*the account's max_file/);
    expect(message).not.toContain('maxBytes');
    expect(warnings).toEqual([]);
    await broker.emptied();
  });

  // Small frames fill a stream to its last bytes, where the server drops its oldest message.
  test.for([64_000, 64_400, 64_800])(
    'a stream that grew to %d bytes still has its job',
    async (limit, { stage }) => {
      const broker = await stage.broker({
        config: accountWith(`max_file: ${limit}, max_bytes_required: true`),
      });
      await stage.host(broker.url);
      const options = { n, instance: { ...instance, rounds: 40 } };
      const running = start(stir, {
        ...options,
        transport: broker.url,
        pace: 'step',
        deadline: Infinity,
      });
      for (let round = 0; round < 40; round++) await running.step();
      const [name] = await broker.streams();
      const { state } = await broker.inspect(({ streams }) =>
        streams.info(name, { subjects_filter: '>' }),
      );
      expect(state.bytes).toBeGreaterThan(limit / 3);
      expect(Object.keys(state.subjects ?? {})).toContainEqual(expect.stringMatching(/\.job$/));
      running.resume();
      expect(await running.result).toEqual(await run(stir, options));
    },
  );

  test('a stream that may not grow names its limit', async ({ stage }) => {
    const config = accountWith('disk_max_stream_bytes: 500KB, max_bytes_required: true');
    const { options } = await served(stage, 1, config);
    expect((await failureOf(chatOn(options))).message).toContain('disk_max_stream_bytes');
  });

  test('a full store in a domain names its limit', async ({ stage }) => {
    const { options } = await served(stage, 1, 'jetstream { max_file_store: 1MB, domain: hub }');
    const { message } = await failureOf(chatOn({ ...options, domain: 'hub' }));
    expect(message).toContain("Raise the server's max_file_store");
  });
});

describe.runIf(runsInFull(TESTS) && hasNats(TESTS))('in a cluster', () => {
  test('a full store names its limit', async ({ stage }) => {
    const { options } = await served(stage, 3, 'jetstream { max_file_store: 1MB }');
    expect((await failureOf(chatOn(options))).message).toContain('max_file_store');
  });

  test('a run that outgrows three replicas goes on with one, and says so', async ({ stage }) => {
    const { options, warnings } = await served(stage, 3, accountWith('max_file: 3MB'));
    await chatOn(options, 2);
    expect(warnings).toEqual([]);
    expect(await chatOn(options)).toEqual(expected);
    expect(warnings).toEqual([expect.stringMatching(/one replica.*insufficient storage/)]);
    const { message } = await failureOf(chatOn({ ...options, replicas: 3 }));
    expect(message).toContain('max_file');
  });

  test('of two servers a run asks once for three replicas, and tells of its one', async ({
    stage,
  }) => {
    const { options, warnings, hosts, broker } = await served(stage, 2, '');
    const asked = await broker.inspect(async (_, connection) => {
      const replicas: number[] = [];
      connection.subscribe('$JS.API.STREAM.CREATE.*', {
        callback: (_, request) =>
          void replicas.push(request.json<{ num_replicas: number }>().num_replicas),
      });
      await connection.flush();
      await chatOn(options, 1);
      return replicas;
    });
    // A request that the cluster is slow to answer is sent again, but not ten times.
    expect(asked.indexOf(1)).toBeGreaterThan(0);
    expect(asked.indexOf(1)).toBeLessThan(4);
    expect(warnings).toEqual([expect.stringContaining('has one replica')]);
    expect(await hosts[0].saw('joined')).not.toContain('replica');
    expect(await hosts[0].saw('joined', 2)).toContain('has one replica');
  });
});
