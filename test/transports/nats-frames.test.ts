import type { NatsConnection } from '@nats-io/nats-core';
import { run, start, type Transport } from '@roundtable/core';
import { nats } from '@roundtable/transport-nats';
import { describe, expect } from 'vitest';
import { digestOf, splitFrame } from '../../packages/transport-nats/src/stream/chunks.js';
import { hasNats, type TestBroker } from '../support/nats.js';
import { isThorough } from '../support/thorough.js';
import { instance, n, stir } from './fixtures/protocols.js';
import { eventually, expected, failureOf, failureToGather, test } from './stage.js';

/** Writes to one subject of the one run on a broker. */
function intrude(broker: TestBroker, box: string, bytes: Uint8Array): Promise<unknown> {
  return broker.inspect(async (manager) => {
    const [{ config }] = await manager.streams.list().next();
    return manager.jetstream().publish(config.subjects[0].replace('>', box), bytes);
  });
}

const chunkOf = (text: string): Buffer => Buffer.from(splitFrame(Buffer.from(text), 1000)[0].bytes);

const CALL_SUBJECT = 'roundtable.default.call';
const CALL = { format: 2, run: 'a'.repeat(24), turn: 0, protocol: 'stir', version: 1, expiry: 60 };

/** Plays the coordinator for one call. */
async function callRoll(connection: NatsConnection, call: object): Promise<Record<string, string>> {
  return (await connection.request(CALL_SUBJECT, JSON.stringify(call), { timeout: 60_000 })).json();
}

const INTRUSIONS = {
  'a scrap': [Buffer.from('hello'), /malformed frame .*cannot hold a header/],
  'a damaged chunk': [chunkOf('a frame').fill(0, 42), /do not match its digest/],
  'an oversized frame': [chunkOf('a frame').fill(255, 32, 36), /4294967295 bytes is oversized/],
  'a foreign frame': [chunkOf('this is no frame of ours'), /not a Roundtable frame/],
} as const;

describe.runIf(hasNats('the tests of frames over NATS')).concurrent('over NATS', () => {
  for (const [what, [bytes, complaint]] of Object.entries(INTRUSIONS)) {
    test(`${what} fails the run, at a host or the coordinator`, async ({ stage }) => {
      const broker = await stage.broker();
      await stage.host(broker.url);
      for (const party of ['1.0', '0.1']) {
        const running = await stage.runUntil(3, { transport: broker.url });
        await intrude(broker, party, bytes);
        const { code, message } = await failureOf(running.result);
        expect([code, message]).toEqual(['frame', expect.stringMatching(complaint)]);
      }
      expect(await run(stir, { transport: broker.url, n, instance })).toEqual(expected);
    });
  }

  test('a host refuses an instance other than the one announced', async ({ stage }) => {
    const broker = await stage.broker();
    await stage.host(broker.url);
    await broker.inspect(async ({ streams }, connection) => {
      const subjects = [`roundtable.default.run.${CALL.run}.>`];
      await streams.add({ name: `roundtable-2-${CALL.run}`, subjects });
      await intrude(broker, 'job', chunkOf('another instance'));
      const { host } = await callRoll(connection, CALL);
      const seating = { hosts: [host], digest: digestOf('the instance'), partBytes: 1000 };
      await eventually(async () => {
        const { failure } = await callRoll(connection, { ...CALL, seating });
        expect(failure).toContain('not the one that the run announced');
      });
    });
  });

  test('a broadcast is stored once, however many hosts read it', async ({ stage }) => {
    const broker = await stage.broker();
    // More parties than the 32 tokens for which the server has a fast path.
    const hosts = isThorough ? 34 : 3;
    await Promise.all(Array.from({ length: hosts }, () => stage.host(broker.url)));
    const options = { n: hosts, instance: { rounds: 2, values: new Float64Array(hosts) } };
    const running = start(stir, {
      ...options,
      transport: `${broker.url}?hosts=${hosts}`,
      pace: 'step',
      deadline: Infinity,
    });
    await running.step();
    await running.step();
    const [name] = await broker.streams();
    const { state } = await broker.inspect(({ streams }) =>
      streams.info(name, { subjects_filter: '>' }),
    );
    const forHosts = Object.entries(state.subjects ?? {}).filter(([subject]) =>
      subject.endsWith('.0'),
    );
    // In each of the two rounds, a tick and a broadcast for each host.
    expect(forHosts.reduce((sum, [, count]) => sum + count, 0)).toBe(2 * 2 * hosts);
    running.resume();
    expect(await running.result).toEqual(await run(stir, options));
  });

  test('a host whose engine lacks what the plan needs is named, and gets no seat', async ({
    stage,
  }) => {
    const broker = await stage.broker();
    await stage.host(broker.url, { name: 'east' });
    const later: Transport = {
      open: (job, request) =>
        nats({ url: broker.url }).open(
          { ...job, plan: { ...job.plan, needs: { rounds: 99 } } },
          request,
        ),
    };
    const { message } = await failureToGather(broker, 1, { transport: later, n, instance });
    expect(message).toMatch(/Host east was refused: it is too old .* revision 99 of "rounds"/);
  });

  test('frames and instances are cut to fit a small max_payload', async ({ stage }) => {
    const { url } = await stage.broker({ config: 'max_payload: 4096' });
    await Promise.all([stage.host(url), stage.host(url)]);
    const large = { n: 1500, instance: { rounds: 2, values: new Float64Array(1500).fill(1) } };
    expect(await run(stir, { ...large, transport: `${url}?hosts=2` })).toEqual(
      await run(stir, large),
    );
  });

  test.runIf(isThorough)('an instance of 100 MB reaches a host process', async ({ stage }) => {
    const { url } = await stage.broker();
    await stage.hostProcess(url);
    // The nodes' own values come last.
    const values = new Float64Array(12_500_000);
    values.set(instance.values, values.length - n);
    const large = { ...instance, values, first: n - values.length };
    expect(await run(stir, { transport: url, n, instance: large })).toEqual(expected);
  });

  test('an instance that is not data is refused before anything is stored', async ({ stage }) => {
    const broker = await stage.broker();
    await stage.host(broker.url);
    const running = run(stir, { transport: broker.url, n, instance: { code: () => 1 } });
    await expect(running).rejects.toThrow(/cannot travel .* plain data/);
    await broker.emptied();
  });

  test('a host passes over what is not a call, and refuses another release', async ({ stage }) => {
    const broker = await stage.broker();
    const host = await stage.host(broker.url);
    const noise = [null, 7, {}, { ...CALL, run: '>' }, { ...CALL, seating: null }];
    const { refusal } = await broker.inspect((_, connection) => {
      for (const text of ['{', ...noise.map((value) => JSON.stringify(value))]) {
        connection.publish(CALL_SUBJECT, text, { reply: 'nobody' });
      }
      return callRoll(connection, { ...CALL, format: 3 });
    });
    expect(refusal).toBe('runs a release of Roundtable that is too old for this run');
    expect(host.events.map(({ type }) => type)).toEqual(['connected', 'refused']);
    expect(await run(stir, { transport: broker.url, n, instance })).toEqual(expected);
  });
});
