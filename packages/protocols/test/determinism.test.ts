import { type Protocol, run, type TraceMessage } from '@roundtable/core';
import { generateGraph, generateProblem } from '@roundtable/metrics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { localSearch, rulingSets, sparseMis } from '../src/index.js';
import { instanceOf } from './support/brute-force.js';
import { irregularCases, line } from './support/cases.js';
import { names } from './support/sequential-ruling-sets.js';

async function expectSameEverywhere<Instance>(
  protocol: Protocol<Instance>,
  instance: Instance,
): Promise<void> {
  const options = { instance, seed: 5, trace: true };
  const alone = await run(protocol, options);
  expect(await run(protocol, { ...options, transport: 'memory:?hosts=3' })).toEqual(alone);
  expect(await run(protocol, { ...options, audit: true })).toEqual(alone);
}

// Dense, and just large enough for Algorithm 4 to enter its loops.
const graph = generateGraph('cliques', { n: 121, degree: 11 });
const points = instanceOf(generateProblem('uniform', { n: 110 }));

describe('one host, three hosts and an audit give the same outputs, counts and trace', () => {
  test.runIf(isThorough).each(names)('%s alone and inside Algorithm 1', async (name) => {
    const { onGraph, facilityLocation } = rulingSets[name];
    await expectSameEverywhere(onGraph, graph);
    await expectSameEverywhere(facilityLocation, points);
    for (const { instance } of fc.sample(irregularCases, { seed: 1, numRuns: 6 })) {
      await expectSameEverywhere(facilityLocation, instance);
    }
  });

  test('Algorithm 3', () => expectSameEverywhere(sparseMis, { graph }));

  test('the local search', async () => {
    const instance = instanceOf(generateProblem('uniform', { n: 40, openingCost: 3 }));
    await expectSameEverywhere(localSearch, { ...instance, open: [0] });
    await expectSameEverywhere(localSearch, { ...instance, open: [0, 1, 2], sitesWanted: 6 });
  });
});

test('two words a message are enough for Algorithm 1, and one is not', async () => {
  const { facilityLocation } = rulingSets['super-fast'];
  expect((await run(facilityLocation, { instance: points, bandwidth: 2 })).outputs).toHaveLength(
    110,
  );
  await expect(run(facilityLocation, { instance: points, bandwidth: 1 })).rejects.toMatchObject({
    code: 'bandwidth',
  });
});

function describeMessage({ from, to, kind, fields }: TraceMessage): string {
  const values = Object.entries(fields).map(([name, value]) => ` ${name}=${value}`);
  return `  ${from} -> ${to ?? 'all'}: ${kind}${values.join('')}`;
}

// After an intended change, `vitest -u` rewrites the transcript.
test('five points on a line, message by message', async () => {
  const instance = line([0, 1], [2, 1], [4, 2], [10, 4], [30, 5]);
  const { facilityLocation } = rulingSets['super-fast'];
  const { trace, outputs } = await run(facilityLocation, { instance, trace: true });
  const { rounds = [], states = [] } = trace ?? {};
  const transcript = rounds.flatMap(({ round, population, sent = [] }) => {
    const census = population.flatMap((count, at) => (count ? [`${count} ${states[at]}`] : []));
    return [`Round ${round}: ${census.join(', ')}`, ...sent.map(describeMessage)];
  });
  const ends = outputs.map(({ site, distance }, rank) => `${rank} goes ${distance} to ${site}`);
  await expect([...transcript, '', ...ends, ''].join('\n')).toMatchFileSnapshot(
    'fixtures/five-points.txt',
  );
});
