import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { run, withFaults } from '@roundtable/core';
import type { Port, Transport } from '@roundtable/core/transport';
import { type HostOutputs, nats } from '@roundtable/transport-nats';
import { map } from 'rxjs';
import { describe, expect } from 'vitest';
import { hasNats, type TestBroker } from '../support/nats.js';
import { holdingOf, instance, n, stir, stirring } from './fixtures/protocols.js';
import {
  eventually,
  expected,
  failureOf,
  failureToGather,
  heardFrom,
  type Stage,
  test,
} from './stage.js';

const shipped = { rounds: instance.rounds };

/** A broker with a host for each holding, named a, b, c and so on. */
async function fleetHolding(stage: Stage, shares: readonly object[]): Promise<TestBroker> {
  const broker = await stage.broker();
  for (const [at, share] of shares.entries()) {
    await stage.host(broker.url, { name: 'abcdef'[at], holding: holdingOf(share) });
  }
  return broker;
}

/** Fails the run at the first frame after its last round: a report with a host's outputs. */
function spoilt(url: string): Transport {
  return {
    async open(job, request) {
      const session = await nats({ url }).open(job, request);
      let ticks = 0;
      const send: Port['send'] = (to, frame) => {
        if (to === 0) ticks++;
        session.port.send(to, frame);
      };
      const frames = session.port.frames.pipe(
        map((frame) => (ticks > expected.rounds ? frame.subarray(1) : frame)),
      );
      return { ...session, port: { send, frames } };
    },
  };
}

describe.runIf(hasNats('the tests of matching hosts to runs')).concurrent('hosts', () => {
  test('of another version, protocol or kind are refused, and both sides say why', async ({
    stage,
  }) => {
    const broker = await stage.broker();
    const { url } = broker;
    const [newer] = await Promise.all([
      stage.host(url, { name: 'newer', protocols: [stirring({ version: 2 })] }),
      stage.host(url, { name: 'other', protocols: [stirring({ name: 'shake' })] }),
      stage.host(url, { name: 'holder', holding: holdingOf({ first: 0, count: n }) }),
    ]);
    const { message } = await failureToGather(broker, 3, { n, instance });
    expect(message).toContain(
      'newer was refused: it has version 2 of stir, and the run has version 1',
    );
    expect(message).toContain('other was refused: it does not serve the protocol stir');
    expect(message).toContain('holder was refused: it holds its own nodes');
    expect(newer.events.map(({ type }) => type)).toEqual(['connected', 'refused']);
  });

  test('without a holding are refused by a run without n', async ({ stage }) => {
    const broker = await stage.broker();
    await stage.host(broker.url, { name: 'plain' });
    const failure = await failureToGather(broker, 1, { instance: shipped });
    expect(failure.message).toContain('plain was refused: it holds no nodes of its own');
  });

  test('of both kinds share a fleet, and each kind gets its own runs', async ({ stage }) => {
    const { url } = await fleetHolding(stage, [
      { first: 5, count: 4 },
      { first: 0, count: 1 },
      { first: 1, count: 4 },
    ]);
    const plain = await stage.host(url);
    for (const transport of [`${url}?hosts=3`, url]) {
      expect(await run(stir, { transport, instance: shipped })).toEqual(expected);
    }
    expect(await run(stir, { transport: url, n, instance })).toEqual(expected);
    expect(plain.count('joined')).toBe(1);
  });

  test.for([
    ['a gap', { first: 6, count: 3 }, 'No host holds ranks 4 to 5.'],
    ['a short end', { first: 4, count: 4 }, 'No host holds rank 8.'],
    ['an overlap', { first: 2, count: 7 }, 'Hosts a and b both hold ranks 2 to 3.'],
    ['other ids', { first: 4, count: 5, digest: 'x' }, 'a and b hold different instances: their'],
    ['another size', { first: 4, count: 6, n: 10 }, 'different instances, of 9 and 10 nodes'],
  ] as const)('with %s are named without waiting', async ([, second, complaint], { stage }) => {
    const { url } = await fleetHolding(stage, [{ first: 0, count: 4 }, second]);
    const transport = `${url}?hosts=2&deadline=Infinity`;
    const { message } = await failureOf(run(stir, { transport, instance: shipped }));
    expect(message).toContain(complaint);
  });

  test('with the same rows stand by, and do not count as the missing ones', async ({ stage }) => {
    const [low, high] = [
      { first: 0, count: 4 },
      { first: 4, count: 5 },
    ];
    const broker = await fleetHolding(stage, [low, low]);
    const early = run(stir, {
      transport: `${broker.url}?hosts=2`,
      instance: shipped,
      deadline: Infinity,
    });
    await heardFrom(broker, 2, 12);
    await stage.host(broker.url, { holding: holdingOf(high) });
    expect(await early).toEqual(expected);
    for (const query of ['', '?hosts=2', '?hosts=3']) {
      expect(await run(stir, { transport: broker.url + query, instance: shipped })).toEqual(
        expected,
      );
    }
  });

  test('get their own outputs before the run returns, and none of a run that fails', async ({
    stage,
  }) => {
    const { url } = await stage.broker();
    const got: HostOutputs[] = [];
    const onOutputs = async (own: HostOutputs): Promise<void> => {
      await setImmediate();
      got.push(own);
    };
    await Promise.all(['a', 'b', 'c'].map((name) => stage.host(url, { name, onOutputs })));
    const transport = `${url}?hosts=2`;
    await failureOf(run(stir, { transport: spoilt(transport), n, instance }));
    await run(stir, { transport: await withFaults(transport), n, instance });
    expect(got.sort((a, b) => a.first - b.first)).toMatchObject([
      { protocol: 'stir', instance, first: 0, outputs: expected.outputs.slice(0, 4) },
      { protocol: 'stir', instance, first: 4, outputs: expected.outputs.slice(4) },
    ]);
  });

  test('that cannot take their outputs say so, and the result stands', async ({ stage }) => {
    const { url } = await stage.broker();
    const host = await stage.host(url, {
      onOutputs: () => Promise.reject(new Error('The disk is full.')),
    });
    expect(await run(stir, { transport: url, n, instance })).toEqual(expected);
    expect(await host.saw('failed')).toContain('The disk is full.');
  });

  test('that start long before their broker wait for it without a warning', async ({ stage }) => {
    const relay = await stage.relay(await stage.broker());
    relay.cut();
    const host = stage.process('host', { url: `${relay.url}?deadline=Infinity` });
    await eventually(() =>
      expect(relay.turnedAway()).toBeGreaterThan(EventEmitter.defaultMaxListeners + 2),
    );
    relay.mend();
    await host.saw('connected');
    expect(host.count('warning')).toBe(0);
  });

  test('that have not come are named by their ranks', async ({ stage }) => {
    const broker = await fleetHolding(stage, [{ first: 3, count: 6 }]);
    const transport = `${broker.url}?hosts=2`;
    const { message } = await failureToGather(broker, 1, { transport, instance: shipped });
    expect(message).toContain('1 host of the 2 wanted joined (a). No host holds ranks 0 to 2.');
  });

  test('tell the run why they cannot build their instance, and serve the next', async ({
    stage,
  }) => {
    const whole = holdingOf({ first: 0, count: n });
    const build = (given: { rounds?: number }): unknown => {
      if (!given.rounds) throw new Error('The rows have no opening costs.');
      return whole.instance(given);
    };
    const { url: transport } = await fleetHolding(stage, [{ ...whole, instance: build }]);
    const { message } = await failureOf(run(stir, { transport, instance: {} }));
    expect(message).toBe('The run failed on host 0 (a): The rows have no opening costs.');
    expect(await run(stir, { transport, instance: shipped })).toEqual(expected);
  });

  test('run their own code, whatever module the coordinator has', async ({ stage }) => {
    const broker = await stage.broker();
    await stage.host(broker.url);
    const foreign = stirring({ module: 'file:///coordinator-only.js', output: () => 'foreign' });
    const traffic: string[] = [];
    await broker.inspect(async (_, connection) => {
      connection.subscribe('>', { callback: (_, message) => void traffic.push(message.string()) });
      await connection.flush();
      expect(await run(foreign, { transport: broker.url, n, instance })).toEqual(expected);
    });
    expect(traffic.join()).toContain('"protocol":"stir"');
    expect(traffic.join()).not.toMatch(/coordinator-only|file:|foreign/);
  });
});
