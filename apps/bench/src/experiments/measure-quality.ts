import { run } from '@roundtable/core';
import { solve } from '@roundtable/facility-location';
import { sweep, type Trial } from '@roundtable/lab';
import type { Problem } from '@roundtable/metrics';
import {
  type Connection,
  charges,
  localSearch,
  type MetricInstance,
  mettuPlaxton,
  rulingSets,
} from '@roundtable/protocols';
import { instanceOf, type ProblemFamily, problemFamilies } from './families.js';
import type { Scale } from './scale.js';

interface Quality {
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

export type QualityTrial = Trial<ProblemFamily> & Quality;

export const measureQuality = ({ quality, exactUpTo }: Scale): Promise<QualityTrial[]> =>
  sweep({
    ...quality,
    families: problemFamilies,
    measure: (problem, { n, seed }) => measure(problem, seed, n <= exactUpTo),
  });

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

const openSitesOf = (outputs: readonly Connection[]): number[] =>
  outputs.flatMap(({ isOpen }, rank) => (isOpen ? [rank] : []));

/** Generated clients all have a demand of 1. */
const costOf = (instance: MetricInstance, open: readonly number[]): number =>
  sum(open.map((site) => instance.costs[site])) +
  sum(charges(instance, open).map(({ connection }) => connection));

async function measure(problem: Problem, seed: number, exact: boolean): Promise<Quality> {
  const instance = instanceOf(problem);
  const paper = await run(rulingSets['super-fast'].facilityLocation, { instance, seed });
  const luby = await run(rulingSets.luby.facilityLocation, { instance, seed });
  const open = openSitesOf(paper.outputs);
  const searched = await run(localSearch, { instance: { ...instance, open } });
  const best = await solve(problem, { exact, seed });
  return {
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
