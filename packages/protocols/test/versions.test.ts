// Hosts of several releases meet by a protocol's name and version, so equal versions must step alike.
import { type Protocol, run } from '@roundtable/core';
import { generateProblem } from '@roundtable/metrics';
import { expect, test } from 'vitest';
import { localSearch, relaxation, rulingSets } from '../src/index.js';
import { cover } from '../src/solver.js';
import { hubs } from './support/graphs.js';

const N = 60;
const instance = {
  distances: generateProblem('uniform', { n: N, seed: 1 }).distances,
  demands: Float64Array.from({ length: N }, (_, at) => 1 + (at % 3)),
  costs: new Float64Array(N).fill(12),
  open: [0, 1, 2, 3, 4, 5],
  prices: new Float64Array(N),
  gap: 0.01,
};

async function lineOf(protocol: Protocol<never>, given: unknown): Promise<string> {
  const { rounds, messages, words } = await run(protocol, { instance: given as never });
  return `${protocol.name} ${protocol.version}: ${rounds} rounds, ${messages} messages, ${words} words`;
}

test('a line changes only together with its version', async () => {
  const lines = await Promise.all([
    ...Object.values(rulingSets).flatMap(({ onGraph, facilityLocation }) => [
      lineOf(onGraph, hubs(N, 4, 12)),
      lineOf(facilityLocation, instance),
    ]),
    lineOf(localSearch, instance),
    lineOf(relaxation, instance),
    lineOf(cover, { ...instance, maxDistance: 2.6 }),
  ]);
  expect(lines).toMatchInlineSnapshot(`
    [
      "ruling-set/super-fast 2: 5 rounds, 13859 messages, 13558 words",
      "facility-location/super-fast 202: 21 rounds, 64781 messages, 107850 words",
      "ruling-set/log-star 1: 5 rounds, 14337 messages, 14337 words",
      "facility-location/log-star 201: 12 rounds, 21063 messages, 20591 words",
      "ruling-set/log-log 1: 6 rounds, 17399 messages, 17098 words",
      "facility-location/log-log 201: 10 rounds, 20780 messages, 23860 words",
      "ruling-set/greedy-prefix 1: 7 rounds, 20939 messages, 20638 words",
      "facility-location/greedy-prefix 201: 15 rounds, 27723 messages, 32967 words",
      "ruling-set/luby 1: 4 rounds, 8791 messages, 8791 words",
      "facility-location/luby 201: 8 rounds, 14927 messages, 14691 words",
      "facility-location/local-search 2: 21 rounds, 30385 messages, 105374 words",
      "facility-location/relaxation 2: 399 rounds, 815793 messages, 1035745 words",
      "facility-location/cover 1: 10 rounds, 7847 messages, 10443 words",
    ]
  `);
});
