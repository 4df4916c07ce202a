import { type RunResult, type RunSettings, run } from '@roundtable/core';
import { type Graph, generateGraph, generateProblem, type Problem } from '@roundtable/metrics';
import { checkRulingSet, type MetricInstance, type RulingSet } from '@roundtable/protocols';

/** One input, ready to be run under any ruling set. */
export type Input = (rulingSet: RulingSet, settings: RunSettings) => Promise<RunResult<unknown>>;

export type FamilyName = 'class-graphs' | 'dense' | 'degree-bands';
export type ProblemFamily = 'uniform' | 'clustered';

type Families<Name extends string, Made> = Readonly<
  Record<Name, (n: number, seed: number) => Made>
>;

export const familyTitles: Readonly<Record<FamilyName | ProblemFamily, string>> = {
  'class-graphs': 'Facility location on uniform points',
  dense: 'G(n,p) of mean degree 1.25 √n',
  'degree-bands': 'Cliques in two degree bands',
  uniform: 'Uniform points, equal costs',
  clustered: 'Clustered points, log-uniform costs',
};

export function instanceOf({ clients, sites, distances }: Problem): MetricInstance {
  if (!sites.costs) throw new TypeError('An experiment needs a problem with opening costs.');
  return { distances, demands: clients.demands, costs: sites.costs };
}

function checkedOn(graph: Graph): Input {
  return async ({ name, hops, onGraph }, settings) => {
    const result = await run(onGraph, { ...settings, instance: graph });
    const fault = checkRulingSet(graph, result.outputs, hops);
    if (fault) throw new Error(`${name} failed with seed ${settings.seed}. ${fault}`);
    return result;
  };
}

export const families: Families<FamilyName, Input> = {
  'class-graphs'(n, seed) {
    const instance = instanceOf(generateProblem('uniform', { n, seed }));
    return ({ facilityLocation }, settings) => run(facilityLocation, { ...settings, instance });
  },
  // Algorithm 4's first stage iterates only while many degrees exceed √n.
  dense: (n, seed) => checkedOn(generateGraph('gnp', { n, seed, degree: 1.25 * n ** 0.5 })),
  'degree-bands': (n, seed) => checkedOn(generateGraph('degree-bands', { n, seed })),
};

export const problemFamilies: Families<ProblemFamily, Problem> = {
  uniform: (n, seed) => generateProblem('uniform', { n, seed, costs: 'uniform' }),
  clustered: (n, seed) => generateProblem('clustered', { n, seed, costs: 'log-uniform' }),
};
