import { type Result, solve, type Terms } from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { InputError, problemFromMatrix, problemFromPoints } from '@roundtable/metrics';
import { describe, expect, it } from 'vitest';
import { line, scattered } from './support/problems.js';

type Editable<Value> = { -readonly [Key in keyof Value]: Editable<Value[Key]> };
type Edit = (draft: Editable<Result>) => unknown;

function edited(result: Result, edit: Edit): Result {
  const draft = structuredClone(result) as Editable<Result>;
  edit(draft);
  return draft;
}

const terms = { openingCost: 5 };
const optimal = await solve(line, terms);
const points = scattered(60);
const rough = await solve(points, { openingCost: 1, refine: 'none' });

/** Claims optimality with figures that agree among themselves, so that only the proof can fail. */
function claimOptimal(draft: Editable<Result>, bound = draft.cost): void {
  Object.assign(draft, { lowerBound: draft.cost, gap: 0, status: 'optimal' });
  draft.certificate.bound = bound;
}

describe('verify', () => {
  it('recomputes the cost and the bound', () => {
    expect(verify(line, optimal, terms)).toEqual({
      isValid: true,
      failures: [],
      cost: 13,
      lowerBound: expect.closeTo(13, 4),
      restsOnHighs: false,
    });
  });

  it('matches clients and their prices by id', () => {
    const reversed = edited(rough, (draft) => {
      draft.assignments.reverse();
      draft.certificate.prices.reverse();
    });
    expect(verify(points, reversed, { openingCost: 1 }).failures).toEqual([]);
  });

  it.each<[string, Edit]>([
    ['The cost is given as 12, but is 13.', (draft) => draft.cost--],
    ['The opening cost is given as 9, but is 10.', (draft) => draft.openingCost--],
    ['The connection cost is given as 2, but is 3.', (draft) => draft.connectionCost--],
    ['The gap is given as', (draft) => draft.gap++],
    ['is not between 0 and the cost 13.', (draft) => draft.lowerBound++],
    ['The status is "feasible"', (draft) => Object.assign(draft, { status: 'feasible' })],
    ['"z" is open, but is not a site', (draft) => draft.open.push('z')],
    ['Site "a" is opened twice.', (draft) => draft.open.push('a')],
    ['"d" is served by "c" at 2, but "d" is open at 0.', (draft) => draft.open.push('d')],
    ['"d" is served by "c", which is not an open site.', (draft) => draft.open.pop()],
    ['Client "d" is not served.', (draft) => draft.assignments.pop()],
    ['Client "a" is assigned twice.', ({ assignments }) => assignments.push(assignments[0])],
    ['"z" is served, but is not', ({ assignments: [a] }) => Object.assign(a, { client: 'z' })],
    ['from "d" to "c" is given as 1, but is 2.', (draft) => draft.assignments[3].distance--],
    ['are not those of the sites in "open"', (draft) => draft.sites.pop()],
    ['number of clients of site "a" is given as 3', (draft) => draft.sites[0].clients++],
    ['demand of site "a"', (draft) => draft.sites[0].demand++],
    ['mean distance of site "a"', (draft) => draft.sites[0].meanDistance++],
    ['longest distance of site "a"', (draft) => draft.sites[0].longestDistance++],
    ['opening cost of site "a"', (draft) => draft.sites[0].openingCost++],
    ['connection cost of site "a"', (draft) => draft.sites[0].connectionCost++],
    ['but its prices prove only', (draft) => draft.certificate.prices[0]--],
    ['one finite price for each client', (draft) => draft.certificate.prices.push(1)],
    ['but the certificate has', (draft) => draft.certificate.bound--],
    ['no exact step', (draft) => Object.assign(draft.certificate, { restsOnHighs: true })],
    ['The cost is given as NaN', (draft) => Object.assign(draft, { cost: Number.NaN })],
  ])('says of an altered result: %s', (sentence, edit) => {
    const { isValid, failures } = verify(line, edited(optimal, edit), terms);
    expect(isValid).toBe(false);
    expect(failures.join('\n')).toContain(sentence);
  });

  it.each<[string, Edit]>([
    ['The status is "optimal"', (draft) => Object.assign(draft, { status: 'optimal' })],
    ['but the certificate has', (draft) => claimOptimal(draft, draft.certificate.bound)],
    ['but its prices prove only', (draft) => claimOptimal(draft)],
  ])('says of a false claim to be optimal: %s', (sentence, edit) => {
    const { failures } = verify(points, edited(rough, edit), { openingCost: 1 });
    expect(failures).toEqual([expect.stringContaining(sentence)]);
  });

  it.each<[Terms, string]>([
    [{ keep: ['b'] }, 'Site "b" is closed, but it must stay open.'],
    [{ forbid: ['a'] }, 'Site "a" is open, but it is forbidden.'],
    [{ open: 3 }, '--open asks for 3, but the result opens 2.'],
    [{ maxDistance: 1.5 }, 'Client "d" is served by "c" at 2, beyond --max-distance 1.5.'],
    [{ costPerDistance: 2 }, 'The connection cost is given as 3, but is 6.'],
  ])('holds a result to the terms %j', (other, sentence) => {
    expect(verify(line, optimal, { ...terms, ...other }).failures).toContain(sentence);
  });

  it('rejects a bound that held only under stricter terms', async () => {
    for (const stricter of [
      { open: 4 },
      { keep: ['b', 'd'] },
      { forbid: ['a'] },
      { maxDistance: 1 },
    ]) {
      const result = await solve(line, { ...terms, ...stricter });
      expect(verify(line, result, terms).failures).toEqual([expect.stringContaining('prove only')]);
    }
  });

  it('rejects a pair that has no distance', async () => {
    const result = await solve(problemFromMatrix([[1], [2]]), terms);
    expect(verify(problemFromMatrix([[1], [null]]), result, terms).failures).toContain(
      'Client "2" is served by "1", which it cannot reach.',
    );
  });

  it('takes no rounding error of huge prices for a proof', async () => {
    const result = await solve(points, { open: 1 });
    const { cost, certificate } = result;
    for (let power = 10; power < 309; power++) {
      const prices = certificate.prices.map((_, at) => (1 + at / 61) * 10 ** power);
      const forged = { ...result, certificate: { ...certificate, prices } };
      expect(verify(points, forged, { open: 1 }).lowerBound).toBeLessThanOrEqual(cost);
    }
  });

  it('gives a few examples of a fault that every client has', () => {
    const moved = problemFromPoints(points.clients.ids.map((_, at) => ({ x: at, y: 0 })));
    const { failures } = verify(moved, rough, { openingCost: 1 });
    expect(failures.filter((line) => line.startsWith('The distance from'))).toHaveLength(3);
    expect(failures).toContain(`There are ${60 - rough.open.length} wrong distances in all.`);
  });

  it.each<Terms>([{}, { ...terms, keep: ['z'] }, { openingCost: -1 }])(
    'throws when the terms %j are at fault rather than the result',
    (faulty) => expect(() => verify(line, optimal, faulty)).toThrow(InputError),
  );
});
