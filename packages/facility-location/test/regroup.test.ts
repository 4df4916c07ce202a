import { problemFromMatrix } from '@roundtable/metrics';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Arcs } from '../src/capacities/arcs.js';
import type { Capacitated } from '../src/capacities/knapsack.js';
import { regroup } from '../src/capacities/regroup.js';
import { modelOf } from '../src/model/model.js';
import { finish } from './support/finish.js';

const SITES = 3;
const client = fc.record({
  load: fc.integer({ min: 1, max: 9 }),
  row: fc.array(fc.integer({ min: 0, max: 50 }), { minLength: SITES, maxLength: SITES }),
});
const rent = fc.array(fc.nat(20), { minLength: SITES, maxLength: SITES });

it('finds the best assignment to sites that are full to the last unit, under any rents', () => {
  const property = fc.property(
    fc.array(client, { minLength: SITES, maxLength: 8 }),
    rent,
    (clients, rents) => {
      const first = clients.map((_, at) => at % SITES);
      const taken = (sites: number[]) =>
        rents.map((_, site) =>
          clients.reduce((sum, { load }, at) => sum + (sites[at] === site ? load : 0), 0),
        );
      const paid = (sites: number[]) => clients.map(({ load, row }, at) => load * row[sites[at]]);
      const costOf = (sites: number[]) => paid(sites).reduce((a, b) => a + b);
      const limits = taken(first);
      const fitting = Array.from({ length: SITES ** clients.length }, (_, code) =>
        clients.map((_, at) => Math.floor(code / SITES ** at) % SITES),
      ).filter((sites) => `${taken(sites)}` === `${limits}`);

      const problem = problemFromMatrix(
        clients.map(({ row }) => row),
        {
          clients: clients.map(({ load }) => ({ demand: load })),
          sites: limits.map((capacity) => ({ capacity })),
        },
      );
      const model = modelOf(problem, { openingCost: 0, capacitated: true }) as Capacitated;
      const open = Int32Array.from(limits.keys());
      const arcs = finish(Arcs.around(model, open, open, Infinity));
      const parts = paid(first).map((cost, at) => ({ at, site: first[at], share: 1, cost }));
      const start = { open, cost: costOf(first), parts };
      const goesOn = () => arcs.effort < 1e7;
      const best = finish(regroup(arcs, start, Float64Array.from(rents), () => 0.5, goesOn));

      const sites = best.parts.map(({ site }) => site);
      expect(taken(sites)).toEqual(limits);
      expect([best.cost, costOf(sites)]).toEqual(Array(2).fill(Math.min(...fitting.map(costOf))));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});
