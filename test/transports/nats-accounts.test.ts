import { run } from '@roundtable/core';
import { describe, expect } from 'vitest';
import { accountWith, endProcess, hasNats, type TestBroker } from '../support/nats.js';
import { instance, n, stir } from './fixtures/protocols.js';
import { eventually, expected, failureOf, type Stage, test } from './stage.js';

/** With no deadline, an error can only come from a refusal that was understood. */
const runOn = (url: string) => run(stir, { transport: url, n, instance, deadline: Infinity });

async function served(stage: Stage, config: string): Promise<TestBroker> {
  const broker = await stage.broker({ config });
  await Promise.all([stage.host(broker.url), stage.host(broker.url)]);
  return broker;
}

/** A hub in the domain `hub`, and a leaf node that has JetStream only if given its lines. */
async function hubAndLeaf(
  stage: Stage,
  own?: string,
  more: { hub?: string; leaf?: string } = {},
): Promise<TestBroker[]> {
  const [hub, leaf] = await stage.servers(2);
  const link = `127.0.0.1:${hub.peerPort}`;
  await hub
    .configure(`jetstream { domain: hub }\nleafnodes { listen: ${link} }\n${more.hub ?? ''}`)
    .start();
  const remote = `leafnodes { remotes: [{ url: "nats://${link}" }] }`;
  await leaf
    .configure(`${remote}\n${own ?? ''}\n${more.leaf ?? ''}`, { jetstream: own !== undefined })
    .start();
  await eventually(() => leaf.inspect((_, connection) => connection.request('$JS.hub.API.INFO')));
  return [hub, leaf];
}

describe.runIf(hasNats('the tests of restricted NATS accounts')).concurrent('an account', () => {
  test.for([
    accountWith('max_bytes_required: true'),
    accountWith('max_bytes_required: true, max_file: 5MB'),
    accountWith('max_bytes_required: true, disk_max_stream_bytes: 2MB'),
    accountWith('max_bytes_required: true, disk_max_stream_bytes: 100KB'),
    'max_payload: 1024',
    accountWith('max_consumers: 3, max_streams: 1, max_ack_pending: 1, max_mem: 0'),
    'jetstream { limits { duplicate_window: "1s" } }',
    'jetstream { limits { max_request_batch: 10 } }',
    'jetstream { limits { max_request_batch: 1 } }',
  ])('serves runs under limit %#', async (config, { stage }) => {
    const broker = await served(stage, config);
    for (const _ of [1, 2]) expect(await runOn(`${broker.url}?hosts=2`)).toEqual(expected);
    await broker.emptied();
  });

  test.for([
    ['max_consumers: 2', '', /maximum consumers.*max_consumers: a run needs one for each host/],
    ['max_bytes_required: true, max_file: 2KB', '', /max_file/],
    [
      'disk_max_stream_bytes: 1MB',
      '&maxBytes=2000000',
      /disk_max_stream_bytes, or lower .* maxBytes/,
    ],
    ['max_file: 1GB', '&maxBytes=3000', /maximum bytes exceeded. Raise the transport's maxBytes/],
    ['max_file: 1GB', '&replicas=3', /Leave out the transport's replicas/],
  ] as const)(
    'with %s%s fails a run, naming the setting',
    async ([limits, query, why], { stage }) => {
      const broker = await served(stage, accountWith(limits));
      expect((await failureOf(runOn(`${broker.url}?hosts=2${query}`))).message).toMatch(why);
      await broker.emptied();
    },
  );

  test('with no stream to spare fails a run, naming the setting', async ({ stage }) => {
    const broker = await served(stage, accountWith('max_streams: 1'));
    await broker.inspect(({ streams }) => streams.add({ name: 'orders', subjects: ['orders'] }));
    expect((await failureOf(runOn(broker.url))).message).toContain('max_streams');
  });

  test('with a consumer for each party has room for takeovers', async ({ stage }) => {
    const broker = await stage.broker({ config: accountWith('max_consumers: 3') });
    let [victim] = await Promise.all([stage.hostProcess(broker.url), stage.host(broker.url)]);
    const running = await stage.runUntil(4, { transport: `${broker.url}?hosts=2` });
    for (const _ of [1, 2]) {
      await endProcess(victim.child);
      victim = await stage.hostProcess(broker.url);
      await running.step();
    }
    running.resume();
    expect(await running.result).toEqual(expected);
  });

  test('on a hub is reached from a leaf node by its domain', async ({ stage }) => {
    const [hub, leaf] = await hubAndLeaf(stage);
    await expect(runOn(leaf.url)).rejects.toThrow("on a leaf node give the hub's domain");
    await expect(runOn(`${leaf.url}?domain=hob`)).rejects.toThrow("Check the transport's domain");
    await Promise.all([stage.host(`${leaf.url}?domain=hub`), stage.host(hub.url)]);
    expect(await runOn(`${leaf.url}?domain=hub&hosts=2`)).toEqual(expected);
    expect(await runOn(`${hub.url}?hosts=2`)).toEqual(expected);
    await hub.emptied();
  });

  test('keeps within the least max_payload of its leaf nodes, or the one given', async ({
    stage,
  }) => {
    const large = { n: 1500, instance: { rounds: 2, values: new Float64Array(1500).fill(1) } };
    const right = await run(stir, large);
    const [hub, leaf] = await hubAndLeaf(stage, undefined, { leaf: 'max_payload: 4096' });
    await Promise.all([stage.host(`${leaf.url}?domain=hub`), stage.host(hub.url)]);
    expect(await run(stir, { ...large, transport: `${hub.url}?hosts=2` })).toEqual(right);

    const [, far] = await hubAndLeaf(stage, undefined, { hub: 'max_payload: 4096' });
    await stage.host(`${far.url}?domain=hub`);
    const transport = `${far.url}?domain=hub&maxPayload=4096`;
    expect(await run(stir, { ...large, transport })).toEqual(right);
  });

  test('with a max_payload that holds no frame fails a run, naming it', async ({ stage }) => {
    const broker = await served(stage, 'max_payload: 256');
    expect((await failureOf(runOn(broker.url))).message).toMatch(/max_payload of 256.*4 KB/);
  });

  test('on a hub without a domain names the host that cannot reach it', async ({ stage }) => {
    const [hub, leaf] = await stage.servers(2);
    const link = `127.0.0.1:${hub.peerPort}`;
    await hub.configure(`leafnodes { listen: ${link} }`).start();
    const remote = `leafnodes { remotes: [{ url: "nats://${link}" }] }`;
    await leaf.configure(`${remote}\njetstream { domain: edge }`).start();
    await stage.host(leaf.url, { name: 'far' });
    const { message } = await failureOf(runOn(hub.url));
    expect(message).toMatch(
      /Host far was refused: .* domain "edge".*give the run's broker a domain/,
    );
  });

  test("that spans two domains keeps a run's stream in the coordinator's", async ({ stage }) => {
    const servers = await hubAndLeaf(stage, 'jetstream { domain: leaf }');
    await Promise.all(servers.map(({ url }) => stage.host(url)));
    for (const { url } of servers) expect(await runOn(`${url}?hosts=2`)).toEqual(expected);
  });
});
