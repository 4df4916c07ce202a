// `@roundtable/core/conformance`: the suite that every transport must pass.
import type { Protocol } from '../protocol/protocol.js';
import { resolveTransport } from '../transport/schemes.js';
import type { Transport } from '../transport/transport.js';
import { deliveryCases } from './delivery.js';
import { endingCases } from './endings.js';
import * as protocols from './protocols.js';

export interface ConformanceNeeds {
  /** How many hosts the transport should use. */
  readonly hosts: number;
  /** What the suite runs, for hosts that must be told in advance. */
  readonly protocols: readonly Protocol[];
}

export interface ConformanceOptions {
  /** Registers one test, as `test` of vitest, Jest or `node:test` and `it` of Mocha do. */
  test(title: string, body: () => Promise<void>): unknown;
  /** Called before each test. */
  setUp(needs: ConformanceNeeds): string | URL | Transport | Promise<string | URL | Transport>;
  /** Called after each test, passed or failed. The place to check that nothing was left behind. */
  tearDown?(): unknown;
}

/** Registers the tests of the transport contract. */
export function testTransport(options: ConformanceOptions): void {
  for (const { title, hosts, check } of [...deliveryCases, ...endingCases]) {
    options.test(title, async () => {
      try {
        const given = await options.setUp({ hosts, protocols: Object.values(protocols) });
        await check(await resolveTransport(given));
      } finally {
        await options.tearDown?.();
      }
    });
  }
}
