import { readFileSync } from 'node:fs';
import { findFailingSeed, run } from '@roundtable/core';
import { election } from '@roundtable/examples/leader-election';
import { expect, test } from 'vitest';

test.each([1, 2, 30])('%i nodes name one leader in one round, and it knows', async (n) => {
  const failure = await findFailingSeed(election, {
    n,
    seeds: 20,
    trace: true,
    invariant({ outputs, trace, ...counts }) {
      const leader = trace?.states.indexOf('leader');
      const changes = trace?.rounds[1].changes ?? [];
      const leaders = changes.filter((_, at) => at % 2 === 0 && changes[at + 1] === leader);
      expect(leaders).toHaveLength(1);
      expect(outputs).toEqual(Array(n).fill(leaders[0]));
      expect(counts).toEqual({ rounds: 1, messages: n * (n - 1), words: n * (n - 1) });
    },
  });
  expect(failure).toBeUndefined();
});

test('anyone can win', async () => {
  const runs = Array.from({ length: 40 }, (_, seed) => run(election, { n: 4, seed }));
  const winners = (await Promise.all(runs)).map(({ outputs }) => outputs[0]);
  expect(new Set(winners)).toEqual(new Set([0, 1, 2, 3]));
});

test('the protocol takes at most 30 lines', () => {
  const source = readFileSync(new URL('../src/leader-election.ts', import.meta.url), 'utf8');
  expect(source.trimEnd().split('\n').length).toBeLessThanOrEqual(30);
});
