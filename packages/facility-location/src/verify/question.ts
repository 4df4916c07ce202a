import { InputError, type Problem } from '@roundtable/metrics';
import type { Objective, Terms } from '../question/terms.js';
import { graphRuler } from './graphs.js';
import { type Goal, goals } from './objectives.js';
import { pointRuler } from './points.js';
import type { Ruler } from './ruler.js';
import { chargeAt, LEEWAY, type Rules, rulesOf } from './rules.js';
import { matrixRuler, pairRuler } from './tables.js';

/** The problem and its terms: everything a result is held against, and nothing taken from it. */
export interface Question extends Rules {
  readonly clientIds: readonly string[];
  readonly siteIds: readonly string[];
  readonly siteIndexes: ReadonlyMap<string, number>;
  readonly demands: Float64Array;
  /** Demand × cost per distance. */
  readonly weights: Float64Array;
  readonly rate: number;
  readonly costs: Float64Array;
  readonly groups: readonly string[] | undefined;
  readonly suppliers: Problem['suppliers'];
  readonly kept: ReadonlySet<number>;
  readonly forbidden: ReadonlySet<number>;
  readonly count: number | undefined;
  /** With room for rounding: 1.1 + 2.2 is within 3.3. */
  readonly maxDistance: number;
  readonly ruler: Ruler;
  readonly objective: Objective;
  readonly goal: Goal;
  /** By client: what it adds to the quantity minimised if it goes unserved, where it may. */
  readonly penalties: Float64Array | undefined;
  readonly capacities: Float64Array | undefined;
  readonly loads: Float64Array;
  readonly isSplit: boolean;
  readonly baseline: ReadonlySet<number> | undefined;
}

export function questionOf(problem: Problem, terms: Terms): Question {
  const { clients, sites } = problem;
  const { costPerDistance = 1, maxDistance = Infinity, objective = 'cost' } = terms;
  const goal = goals[objective];
  if (!goal)
    throw new InputError(
      `--objective is ${objective}. Give one of ${Object.keys(goals).join(', ')}.`,
    );
  const perDemand = goal.perUnserved ?? terms.unservedCost;
  checkAmount('--capacity', terms.capacity);
  checkAmount('--unserved-cost', terms.unservedCost);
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
  const costs = costsOf(problem, terms);
  const kept = named('--keep', terms.keep);
  const raised = (limit: number): number => limit * (1 + 2 ** -40) + ruler.overshoot;
  const rules = rulesOf(problem, terms, { costs, kept, raised });
  const capacities = capacitiesOf(problem, terms) ?? rules.floors?.map(() => Infinity);
  const loads = clients.loads ?? clients.demands;
  const load = loads.reduce((a, b) => a + b, 0);
  const cannotOpen = (site: number): boolean =>
    problem.suppliers?.distances[site] === Infinity ||
    Number(rules.floors?.[site]) * (1 - LEEWAY) >
      Math.min(load, Number(capacities?.[site])) * (1 + LEEWAY);
  return {
    ...rules,
    rate: costPerDistance,
    groups: sites.groups,
    suppliers: problem.suppliers,
    clientIds: clients.ids,
    siteIds: sites.ids,
    siteIndexes,
    demands: clients.demands,
    weights: clients.demands.map((demand) => demand * costPerDistance),
    costs,
    kept,
    forbidden: new Set([
      ...named('--forbid', terms.forbid),
      ...[...sites.ids.keys()].filter(cannotOpen),
    ]),
    count: terms.open,
    maxDistance: rules.reaches?.reduce((a, b) => Math.max(a, b)) ?? raised(maxDistance),
    ruler,
    objective,
    goal,
    penalties:
      perDemand === undefined ? undefined : clients.demands.map((demand) => demand * perDemand),
    capacities,
    loads,
    isSplit: terms.split === true,
    baseline: terms.baseline && named('--baseline', terms.baseline),
  };
}

/** How far a client may go. */
export const reachOf = ({ reaches, maxDistance }: Question, client: number): number =>
  Math.min(maxDistance, reaches?.[client] ?? Infinity);

/** What a whole client adds to the quantity minimised at a site. */
export function costAt(question: Question, client: number, site: number, distance: number): number {
  const { goal, weights, demands } = question;
  if (goal.travel !== 'summed') return 0;
  return weights[client] * distance + demands[client] * chargeAt(question, site);
}

function capacitiesOf(
  { sites }: Problem,
  { capacity, capacitated }: Terms,
): Float64Array | undefined {
  if (capacity !== undefined) return new Float64Array(sites.ids.length).fill(capacity);
  if (!capacitated) return undefined;
  if (sites.capacities) return sites.capacities;
  throw new InputError(
    'The sites have no capacities. Give the --capacity or --capacity-column that the solve was given.',
  );
}

function checkAmount(flag: string, value = 0): void {
  if (!(value >= 0)) throw new InputError(`${flag} is ${value}. Give a number from 0 up.`);
}

function costsOf(
  { sites }: Problem,
  { openingCost, open, atMost, groupAtMost, minLoad, objective = 'cost' }: Terms,
): Float64Array {
  if (openingCost === undefined && sites.costs) return sites.costs;
  const isCounted = (open ?? atMost ?? groupAtMost ?? minLoad ?? sites.minLoads) !== undefined;
  if (openingCost === undefined && !isCounted && goals[objective].perSite === undefined) {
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
