import { InputError, type Problem } from '@roundtable/metrics';
import type { Terms } from '../options.js';
import { graphRuler } from './graphs.js';
import { pointRuler } from './points.js';
import type { Ruler } from './ruler.js';
import { matrixRuler, pairRuler } from './tables.js';

/** The problem and its terms: everything a result is held against, and nothing taken from it. */
export interface Question {
  readonly clientIds: readonly string[];
  readonly siteIds: readonly string[];
  readonly siteIndexes: ReadonlyMap<string, number>;
  readonly demands: Float64Array;
  /** Demand × cost per distance. */
  readonly weights: Float64Array;
  readonly costs: Float64Array;
  readonly kept: ReadonlySet<number>;
  readonly forbidden: ReadonlySet<number>;
  readonly count: number | undefined;
  /** With room for rounding: 1.1 + 2.2 is within 3.3. */
  readonly maxDistance: number;
  readonly ruler: Ruler;
}

export function questionOf(problem: Problem, terms: Terms): Question {
  const { clients, sites } = problem;
  const { costPerDistance = 1, maxDistance = Infinity } = terms;
  checkAmount('--opening-cost', terms.openingCost);
  checkAmount('--cost-per-distance', costPerDistance);
  checkAmount('--max-distance', maxDistance);
  const ruler = rulerOf(problem);
  const siteIndexes = new Map(sites.ids.map((id, site) => [id, site]));
  const named = (flag: string, ids: readonly string[] = []): Set<number> =>
    new Set(
      ids.map((id) => {
        const site = siteIndexes.get(id);
        if (site === undefined) throw new InputError(`${flag} names "${id}", which is not a site.`);
        return site;
      }),
    );
  return {
    clientIds: clients.ids,
    siteIds: sites.ids,
    siteIndexes,
    demands: clients.demands,
    weights: clients.demands.map((demand) => demand * costPerDistance),
    costs: costsOf(problem, terms),
    kept: named('--keep', terms.keep),
    forbidden: named('--forbid', terms.forbid),
    count: terms.open,
    maxDistance: maxDistance * (1 + 2 ** -40) + ruler.overshoot,
    ruler,
  };
}

function checkAmount(flag: string, value = 0): void {
  if (!(value >= 0)) throw new InputError(`${flag} is ${value}. Give a number from 0 up.`);
}

function costsOf({ sites }: Problem, { openingCost, open }: Terms): Float64Array {
  if (openingCost === undefined && sites.costs) return sites.costs;
  if (openingCost === undefined && open === undefined) {
    throw new InputError(
      'The sites have no opening cost. Give the --sites, --opening-cost or --open that the solve was given.',
    );
  }
  return new Float64Array(sites.ids.length).fill(openingCost ?? 0);
}

function rulerOf({ clients, sites, distances }: Problem): Ruler {
  switch (distances.kind) {
    case 'points':
      return pointRuler(distances);
    case 'matrix':
      return matrixRuler(distances, sites.ids.length);
    case 'pairs':
      return pairRuler(distances, clients.ids.length, sites.ids.length);
    case 'graph':
      return graphRuler(distances);
  }
}
