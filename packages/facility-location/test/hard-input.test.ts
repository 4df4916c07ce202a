import { fileURLToPath } from 'node:url';
import { InfeasibleError, solve } from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { readProblem } from '@roundtable/formats';
import { problemFromMatrix, problemFromPoints } from '@roundtable/metrics';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { countingSites, modelOf } from '../src/model/model.js';
import { completed } from '../src/model/rough.js';
import { CoverSearch } from '../src/plans/cover.js';
import { plainOptimum } from './support/plain-highs.js';
import { gapped, PATIENT, scattered } from './support/problems.js';

describe.each([{}, { exact: true }])('under %o', PATIENT, (options) => {
  it.each([
    ['placeholder', { open: 4 }, 9],
    ['huge-placeholder', { open: 5 }, 11],
    ['zero-bound', { open: 4 }, 22],
    ['boundary', { open: 1, maxDistance: 3.3 }, 8.8],
    ['boundary', { openingCost: 100, maxDistance: 3.3 }, 108.8],
    ['tight-cover', { open: 3 }, 7],
  ])('%s.csv with %o has the proven optimum %d', async (name, terms, optimum) => {
    const path = fileURLToPath(new URL(`fixtures/${name}.csv`, import.meta.url));
    const { problem } = await readProblem(path);
    const result = await solve(problem, { ...terms, ...options });
    expect(result).toMatchObject({ status: 'optimal', cost: expect.closeTo(optimum, 9) });
    expect(verify(problem, result, { ...terms, strict: true }).failures).toEqual([]);
  });
});

describe('a distance within rounding of the limit', () => {
  const far = (apart: number) =>
    problemFromPoints([
      { x: 5_000_000.1, y: 0 },
      { x: 5_000_000.1 + apart, y: 0 },
    ]);

  it('is in reach, also where large coordinates lose digits', async () => {
    const terms = { open: 1, maxDistance: 0.2 };
    const result = await solve(far(0.2), terms);
    expect(result.cost).toBeGreaterThan(0.2);
    expect(verify(far(0.2), result, terms).failures).toEqual([]);
  });

  it('but one that is really beyond it is not', async () => {
    const terms = { open: 1, maxDistance: 0.2 };
    await expect(solve(far(0.200001), terms)).rejects.toThrow(InfeasibleError);
    const unlimited = await solve(far(0.200001), { open: 1 });
    expect(verify(far(0.200001), unlimited, terms).failures).toEqual([
      expect.stringContaining('beyond --max-distance 0.2'),
    ]);
  });
});

describe('where reach decides the number of sites', PATIENT, () => {
  it.runIf(isThorough)('a placeholder does what a blank does', async () => {
    const { table } = gapped(30, 5, 3);
    const clients = table.map((_, at) => ({ demand: 10 ** (at % 5) }));
    const sites = table.map((_, at) => ({ id: `s${at}`, cost: 1 + (at % 7) }));
    const free = table.map((row) => row.map((cell) => (cell < Infinity ? 0 : cell)));
    const fewest = Math.round(plainOptimum(free, 1));
    for (const [open, placeholder] of [
      [fewest, 1e15],
      [fewest, 1e12],
      [fewest + 3, 999_999],
    ]) {
      const filled = table.map((row) => row.map((cell) => Math.min(cell, placeholder)));
      const blank = await solve(problemFromMatrix(table, { clients, sites }), { open });
      const result = await solve(problemFromMatrix(filled, { clients, sites }), { open });
      expect(result.cost).toBe(blank.cost);
      expect(result.lowerBound).toBeGreaterThan(0.98 * blank.lowerBound);
    }
  });

  it.runIf(isThorough)('the plan has as few as HiGHS finds', async () => {
    const { problem, table } = gapped(45, 6, 5);
    const result = await solve(problem, { openingCost: 3000 });
    expect(result.cost).toBeLessThan(1.001 * plainOptimum(table, 3000));
  });

  it('listing the clients does not use up the patience for a cover', () => {
    const model = countingSites(modelOf(scattered(1500), { open: 1, maxDistance: 0.2 }));
    const from = completed(model, new Int32Array(0));
    const cover = new CoverSearch(model, model.costs, from, seedrandom('cover'), model.clients);
    Array.from(cover.run(0, cover.effort / 2));
    expect(cover.best.length).toBeLessThan(from.length);
  });

  it('a planted cover of many points is found', async () => {
    const random = seedrandom('discs');
    const points = Array.from({ length: 2500 }, (_, at) => {
      const [radius, angle] = [at < 25 ? 0 : Math.sqrt(random()), 2 * Math.PI * random()];
      const [x, y] = [1.7 * (at % 5), 1.7 * Math.floor((at % 25) / 5)];
      return { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) };
    });
    const terms = { open: 25, maxDistance: 1 };
    const result = await solve(problemFromPoints(points), { ...terms, gap: 0.5 });
    expect(verify(problemFromPoints(points), result, terms).failures).toEqual([]);
  });
});

it.runIf(isThorough)(
  'costs without a geometry get the optimum, though the bound stays open',
  PATIENT,
  async () => {
    const random = seedrandom('uniform costs');
    const draw = () => Array.from({ length: 24 }, () => Math.floor(1000 * random()));
    const table = Array.from({ length: 50 }, draw);
    const result = await solve(problemFromMatrix(table), { openingCost: 2000 });
    expect(result.gap).toBeGreaterThan(0.01);
    expect(result.cost).toBe(Math.round(plainOptimum(table, 2000)));
  },
);

it.runIf(isThorough)(
  'whole clients that fill their sites to the last unit get what HiGHS finds',
  PATIENT,
  async () => {
    const random = seedrandom('full 3');
    const draw = (least: number, most: number) => least + Math.floor(random() * (most - least));
    const loads = Array.from({ length: 24 }, () => draw(5, 35));
    const sites = Array.from({ length: 8 }, (_, site) => ({
      cost: 0,
      capacity: loads.filter((_, at) => at % 8 === site).reduce((a, b) => a + b),
    }));
    const rows = loads.map(() => sites.map(() => draw(1, 100)));
    const problem = problemFromMatrix(rows, { sites, clients: loads.map((load) => ({ load })) });
    const exact = await solve(problem, { capacitated: true, exact: true });
    expect(exact.status).toBe('optimal');
    expect((await solve(problem, { capacitated: true })).cost).toBe(exact.cost);
  },
);

it('points at one place cost what one point with their demand does', PATIENT, async () => {
  const { clients } = scattered(60).distances;
  const places = Array.from({ length: 60 }, (_, at) => ({
    x: clients[2 * at],
    y: clients[2 * at + 1],
  }));
  const repeated = problemFromPoints(
    places.flatMap((place, at) => Array(1 + (at % 9)).fill(place)),
  );
  const merged = problemFromPoints(places.map((place, at) => ({ ...place, demand: 1 + (at % 9) })));
  for (const terms of [{ open: 5 }, { openingCost: 3 }, { open: 70 }]) {
    const result = await solve(repeated, { ...terms, exact: true });
    const expected = terms.open === 70 ? 0 : (await solve(merged, { ...terms, exact: true })).cost;
    expect(result.cost).toBeCloseTo(expected, 8);
    expect(verify(repeated, result, terms).failures).toEqual([]);
  }
});
