import { run } from '@roundtable/core';
import { floodSet } from '@roundtable/examples/flood-set';
import { expect, test } from 'vitest';

const values = [0, 1, 2, 3];
const crashes = [
  { node: 0, round: 1, reaches: [1] },
  { node: 1, round: 2, reaches: [2] },
];

test('a chain of two crashes defeats two rounds, and not three', async () => {
  const decide = async (rounds: number) =>
    (await run(floodSet, { instance: { values, rounds }, adversary: { crashes } })).outputs;
  expect(await decide(2)).toEqual([undefined, undefined, 0, 1]);
  expect(await decide(3)).toEqual([undefined, undefined, 0, 0]);
});
