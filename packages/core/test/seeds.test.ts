import { findFailingSeed, run } from '@roundtable/core';
import { expect, test, vi } from 'vitest';
import { scripted } from './scripted.js';

const dice = scripted((node) => Math.floor(20 * node.random()));
const allDiffer = ({ outputs }: { outputs: unknown[] }) => new Set(outputs).size === outputs.length;

test('gives the first failing seed, which fails again when it is run', async () => {
  const invariant = vi.fn(allDiffer);
  const failure = await findFailingSeed(dice, { n: 2, invariant });
  expect(failure?.seed).toBeGreaterThan(1);
  expect(invariant).toHaveBeenCalledTimes(failure?.seed ?? 0);
  expect(failure?.error).toEqual(
    new Error(`The invariant does not hold with seed ${failure?.seed}.`),
  );
  const again = await run(dice, { n: 2, seed: failure?.seed });
  expect(again).toEqual(failure?.result);
  expect(allDiffer(again)).toBe(false);
});

test('gives nothing when every seed passes, also under an invariant that only asserts', async () => {
  const tried: number[] = [];
  const invariant = (_: unknown, seed: number) => void tried.push(seed);
  expect(await findFailingSeed(dice, { n: 2, seeds: 3, invariant })).toBeUndefined();
  expect(await findFailingSeed(dice, { n: 2, seeds: new Set([9, 7]), invariant })).toBeUndefined();
  expect(tried).toEqual([1, 2, 3, 9, 7]);
});

test('an invariant may be asynchronous, and may fail by throwing', async () => {
  const error = new Error('unlucky');
  const invariant = async (_: unknown, seed: number) => seed !== 13 || Promise.reject(error);
  expect(await findFailingSeed(dice, { n: 1, invariant })).toMatchObject({ seed: 13, error });
});

test('a run that fails is a failing seed', async () => {
  const fragile = scripted((node) => node.random() < 0.9 || void node.sleep());
  const failure = await findFailingSeed(fragile, { n: 1, invariant: () => true });
  expect(failure).toMatchObject({ error: { code: 'deadlock' }, result: undefined });
});

test.each([
  [{ n: 0 }, /number of nodes/],
  [{ n: 1, seeds: 0 }, /seeds must be/],
  [{ n: 1, transport: 'pigeon:' }, /No transport/],
  [{ n: 1, signal: AbortSignal.abort() }, /aborted/],
])('no seed is blamed for the options %j', async (options, reason) => {
  await expect(findFailingSeed(dice, { ...options, invariant: () => true })).rejects.toThrow(
    reason,
  );
});

test.each([
  ['Vertices 0 and 1 are neighbours.', / 1. Vertices 0 and 1 are neighbours.$/],
  [['Too far.', new Error('Too near.')], / 1. Too far. Too near.$/],
  [0, /with seed 1.$/],
  [[true, [false]], /with seed 1.$/],
  [NaN, /with seed 1.$/],
])('an invariant that answers %j fails', async (answer, message) => {
  const failure = await findFailingSeed(dice, { n: 1, invariant: () => answer });
  expect(String(failure?.error)).toMatch(message);
});

test.each([[null], [''], [[]], [[true, true]], [3], [{}]])(
  'an invariant that answers %j holds',
  async (answer) => {
    expect(
      await findFailingSeed(dice, { n: 1, seeds: 1, invariant: () => answer }),
    ).toBeUndefined();
  },
);
