import { type RunResult, type RunSettings, run } from '@roundtable/core';
import { type Graph, generateGraph, generateProblem, type Problem } from '@roundtable/metrics';
import { checkRulingSet, type MetricInstance, type RulingSet } from '@roundtable/protocols';

/** One input, ready to be run under any ruling set. */
export type Input = (rulingSet: RulingSet, settings: RunSettings) => Promise<RunResult<unknown>>;

export type FamilyName = 'class-graphs' | 'dense' | 'degree-bands';

export interface Family {
  readonly title: string;
  generate(n: number, seed: number): Input;
}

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

export const families: Readonly<Record<FamilyName, Family>> = {
  'class-graphs': {
    title: 'Facility location on uniform points',
    generate(n, seed) {
      const instance = instanceOf(generateProblem('uniform', { n, seed }));
      return ({ facilityLocation }, settings) => run(facilityLocation, { ...settings, instance });
    },
  },
  // Algorithm 4's first stage iterates only while many degrees exceed √n.
  dense: {
    title: 'G(n,p) of mean degree 1.25 √n',
    generate: (n, seed) => checkedOn(generateGraph('gnp', { n, seed, degree: 1.25 * n ** 0.5 })),
  },
  'degree-bands': {
    title: 'Cliques in two degree bands',
    generate: (n, seed) => checkedOn(generateGraph('degree-bands', { n, seed })),
  },
};
