import { run } from '@roundtable/core';
import { solve } from '@roundtable/facility-location';
import { type CostKind, generateProblem, type ProblemKind } from '@roundtable/metrics';
import {
  type Connection,
  charges,
  localSearch,
  type MetricInstance,
  mettuPlaxton,
  rulingSets,
} from '@roundtable/protocols';
import { instanceOf } from './families.js';
import { type Scale, trialsOf } from './scale.js';

export const problemFamilies = {
  uniform: { title: 'Uniform points, equal costs', costs: 'uniform' },
  clustered: { title: 'Clustered points, log-uniform costs', costs: 'log-uniform' },
} as const satisfies Partial<Record<ProblemKind, { title: string; costs: CostKind }>>;

export type ProblemFamily = keyof typeof problemFamilies;

export interface QualityTrial {
  readonly family: ProblemFamily;
  readonly n: number;
  readonly seed: number;
  /** The optimum is proven to lie between these two. */
  readonly optimumAtLeast: number;
  readonly optimumAtMost: number;
  readonly paperCost: number;
  readonly lubyCost: number;
  readonly mettuPlaxtonCost: number;
  readonly localSearchCost: number;
  readonly localSearchRounds: number;
  readonly alphaBound: number;
  readonly lemmaBound: number;
}

export async function* measureQuality(scale: Scale): AsyncGenerator<QualityTrial> {
  for (const { n, seed } of trialsOf(scale.quality)) {
    for (const family of Object.keys(problemFamilies) as ProblemFamily[]) {
      yield await measure(family, n, seed, n <= scale.exactUpTo);
    }
  }
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

const openSitesOf = (outputs: readonly Connection[]): number[] =>
  outputs.flatMap(({ isOpen }, rank) => (isOpen ? [rank] : []));

/** Generated clients all have a demand of 1. */
const costOf = (instance: MetricInstance, open: readonly number[]): number =>
  sum(open.map((site) => instance.costs[site])) +
  sum(charges(instance, open).map(({ connection }) => connection));

async function measure(
  family: ProblemFamily,
  n: number,
  seed: number,
  exact: boolean,
): Promise<QualityTrial> {
  const problem = generateProblem(family, { n, seed, costs: problemFamilies[family].costs });
  const instance = instanceOf(problem);
  const paper = await run(rulingSets['super-fast'].facilityLocation, { instance, seed });
  const luby = await run(rulingSets.luby.facilityLocation, { instance, seed });
  const open = openSitesOf(paper.outputs);
  const searched = await run(localSearch, { instance: { ...instance, open } });
  const best = await solve(problem, { exact, seed });
  return {
    family,
    n,
    seed,
    optimumAtLeast: best.lowerBound,
    optimumAtMost: best.cost,
    paperCost: costOf(instance, open),
    lubyCost: costOf(instance, openSitesOf(luby.outputs)),
    mettuPlaxtonCost: costOf(instance, mettuPlaxton(instance)),
    localSearchCost: costOf(instance, openSitesOf(searched.outputs)),
    localSearchRounds: searched.rounds,
    alphaBound: sum(paper.outputs.map(({ alpha }) => alpha)),
    lemmaBound: sum(paper.outputs.map(({ rBar }) => rBar)) / 6,
  };
}
