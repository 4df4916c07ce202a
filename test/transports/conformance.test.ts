import { withFaults } from '@roundtable/core';
import { type ConformanceOptions, testTransport } from '@roundtable/core/conformance';
import { Mailbox, type Port, runHost, splitRanks } from '@roundtable/core/transport';
import { memory } from '@roundtable/transport-memory';
import { concat, throwError } from 'rxjs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasNats, startBroker, type TestBroker } from '../support/nats.js';
import { isThorough } from '../support/thorough.js';
import { Stage } from './stage.js';

function testPlainAndFaulty(options: Omit<ConformanceOptions, 'test'>): void {
  describe('as it is', () => testTransport({ ...options, test }));
  describe.runIf(isThorough)('with faults', () =>
    testTransport({
      ...options,
      test,
      setUp: async (needs) => withFaults(await options.setUp(needs), { seed: 7 }),
    }),
  );
}

describe('memory:', () => testPlainAndFaulty({ setUp: ({ hosts }) => `memory:?hosts=${hosts}` }));

describe('worker:', () =>
  testPlainAndFaulty({
    setUp: ({ hosts }) => `worker:?threads=${hosts}`,
    tearDown: () => expect(process.report.getReport()).toHaveProperty('workers', []),
  }));

describe.runIf(hasNats('the conformance tests of nats://'))('nats://', () => {
  const stage = new Stage();
  let broker: TestBroker;
  beforeAll(async () => {
    broker = await startBroker();
  });
  afterAll(() => broker.close());

  testPlainAndFaulty({
    async setUp({ hosts, protocols }) {
      await Promise.all(Array.from({ length: hosts }, () => stage.host(broker.url, { protocols })));
      return `${broker.url}?hosts=${hosts}`;
    },
    async tearDown() {
      await stage.strike();
      await broker.emptied();
    },
  });
});

describe('a broken transport fails the suite', () => {
  async function failedTitles(setUp: ConformanceOptions['setUp']): Promise<string[]> {
    const cases = new Map<string, () => Promise<void>>();
    let tornDown = 0;
    testTransport({
      test: (title, body) => cases.set(title, body),
      setUp,
      tearDown: () => tornDown++,
    });
    const failed: string[] = [];
    for (const [title, body] of cases) await body().catch(() => failed.push(title));
    expect(tornDown).toBe(cases.size);
    return failed;
  }

  test('one that cuts frames at 1 MiB', async () => {
    const failed = await failedTitles(({ hosts }) => ({
      async open(job, { n }) {
        const boundaries = splitRanks(n, hosts);
        const boxes = boundaries.map(() => new Mailbox());
        const portOf = (party: number): Port => ({
          frames: boxes[party].frames,
          send: (to, frame) => boxes[to].put(frame.subarray(0, 2 ** 20)),
        });
        for (let index = 0; index < hosts; index++) {
          void runHost(job, { index, boundaries }, portOf(index));
        }
        const close = async (): Promise<void> => {
          for (const box of boxes) box.close();
        };
        return { boundaries, port: portOf(hosts), close };
      },
    }));
    expect(failed).toEqual(['frames far above 1 MiB arrive whole']);
  });

  test('one that gives the hosts a stale instance', async () => {
    const failed = await failedTitles(({ hosts }) => {
      let first: unknown;
      return {
        open(job, request) {
          first ??= job.instance;
          return memory({ hosts }).open({ ...job, instance: first }, request);
        },
      };
    });
    expect(failed).toContain('two runs at once do not mix');
  });

  test('one whose port fails on close', async () => {
    const failed = await failedTitles(({ hosts }) => ({
      async open(job, request) {
        const session = await memory({ hosts }).open(job, request);
        const frames = concat(
          session.port.frames,
          throwError(() => new Error('closed')),
        );
        return { ...session, port: { ...session.port, frames } };
      },
    }));
    expect(failed).toEqual([expect.stringContaining('completes its port')]);
  });
});
