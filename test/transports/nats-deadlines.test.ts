import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { run } from '@roundtable/core';
import { serve } from '@roundtable/transport-nats';
import { describe, expect } from 'vitest';
import { endProcess, hasNats } from '../support/nats.js';
import { Deadline } from './deadline.js';
import { instance, n, stir } from './fixtures/protocols.js';
import { eventually, failureOf, failureToGather, heardFrom, test } from './stage.js';

const failureOn = (transport: string) => failureOf(run(stir, { transport, n, instance }));

describe.runIf(hasNats('the tests of deadlines over NATS')).concurrent('an error names', () => {
  test('the host that stays away', async ({ stage }) => {
    const broker = await stage.broker();
    await stage.host(broker.url, { name: 'anna' });
    const victim = await stage.hostProcess(broker.url, { name: 'boris' });
    const deadline = new Deadline();
    const transport = `${broker.url}?hosts=2&deadline=${deadline.seconds}`;
    const running = await stage.runUntil(4, { transport });
    await endProcess(victim.child);
    running.resume();
    await heardFrom(broker, 1, 10);
    expect(await deadline.pass(failureOf(running.result))).toMatchObject({
      code: 'deadline',
      round: 5,
      message: expect.stringContaining(`no word from host 1 (boris) for ${deadline.seconds} s`),
    });
    await broker.emptied();
  });

  test("the hosts that came when too few did, within the run's own deadline", async ({ stage }) => {
    const broker = await stage.broker();
    await stage.host(broker.url, { name: 'anna' });
    const transport = `${broker.url}?hosts=3&deadline=Infinity`;
    const { code, message } = await failureToGather(broker, 1, { transport, n, instance });
    expect(code).toBe('deadline');
    expect(message).toMatch(/within \d+ s: 1 host of the 3 wanted joined \(anna\)\./);
    await broker.emptied();
  });

  test('a broker that is not there, to a run and to a host', async ({ stage }) => {
    const broker = await stage.broker();
    const relay = await stage.relay(broker);
    relay.cut();
    const url = `${relay.url}?deadline=1`;
    const complaint = `broker at ${new URL(url).host} could not be reached within 1 s`;
    expect((await failureOn(url)).message).toContain(complaint);
    const { signal } = new AbortController();
    await expect(serve(url, { protocols: [stir], signal })).rejects.toThrow(complaint);
  });

  test('a broker that never speaks, and the process then exits by itself', async ({ stage }) => {
    const broker = await stage.broker();
    await broker.freeze();
    const owner = stage.process('owner', { url: `${broker.url}?deadline=1` });
    expect(await owner.saw('transport')).toContain('it does not answer');
    await eventually(() => expect(owner.child.exitCode).toBe(0));
  });

  test('a server that is no broker', async () => {
    const answer = (socket: Socket): void => void socket.end('220 mail ready\r\n');
    const server = createServer(answer).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    const { message } = await failureOn(`nats://127.0.0.1:${port}`).finally(() => server.close());
    expect(message).toContain('is not a NATS server');
  });

  test('a broker without JetStream', async ({ stage }) => {
    const { url } = await stage.broker({ jetstream: false });
    expect((await failureOn(url)).message).toMatch(/has no JetStream.*nats-server -js/);
    await expect(stage.host(url)).rejects.toThrow('has no JetStream');
  });

  test.for(['stop', 'freeze'] as const)(
    'the broker, not the hosts, after a %s in mid-run',
    async (fault, { stage }) => {
      const broker = await stage.broker();
      await Promise.all([stage.host(broker.url), stage.host(broker.url)]);
      const deadline = new Deadline();
      const transport = `${broker.url}?hosts=2&deadline=${deadline.seconds}`;
      const running = await stage.runUntil(4, { transport });
      await broker[fault]();
      running.resume();
      const { message } = await deadline.pass(failureOf(running.result));
      expect(message).toContain(`no word from the broker at 127.0.0.1:${broker.port} for`);
    },
  );

  test('a broker that came back without its store', async ({ stage }) => {
    const broker = await stage.broker();
    await stage.host(broker.url);
    const running = await stage.runUntil(4, { transport: broker.url });
    await broker.stop();
    await broker.start({ wipe: true });
    running.resume();
    expect((await failureOf(running.result)).message).toContain("no longer has the run's stream");
  });

  test('a broker whose store is full', async ({ stage }) => {
    const broker = await stage.broker({ config: 'jetstream { max_file_store: 1MB }' });
    await stage.host(broker.url);
    const heavy = { ...instance, ballast: new Uint8Array(4 * 2 ** 20) };
    const { message } = await failureOf(run(stir, { transport: broker.url, n, instance: heavy }));
    expect(message).toMatch(/refused to store .*resource.*max_file/);
    await broker.emptied();
  });
});
