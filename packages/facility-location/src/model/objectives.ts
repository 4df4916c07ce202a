// Each objective is the same problem with other costs.
import { InputError } from '@roundtable/metrics';
import type { SolveOptions, Terms } from '../options.js';
import { costOf } from '../plans/plan.js';
import { roughPlan } from '../plans/rough.js';
import { countingSites, type Model } from './model.js';

/** The flag of the first term that goes beyond opening and connection costs, if there is one. */
export function variantOf(terms: Terms): string | undefined {
  const { objective = 'cost', capacitated, capacity, unservedCost } = terms;
  if (objective !== 'cost') return `--objective ${objective}`;
  if (capacity !== undefined) return '--capacity';
  if (capacitated) return '--capacitated';
  return unservedCost === undefined ? undefined : '--unserved-cost';
}

/** Refuses, by name, terms that lack another or that do not go together. */
export function checkCombination(options: SolveOptions): void {
  const { objective = 'cost', open, maxDistance, unservedCost, split, refine } = options;
  const hasCapacities = options.capacitated || options.capacity !== undefined;
  const refuse = (isAtFault: unknown, sentence: string): void => {
    if (isAtFault) throw new InputError(sentence);
  };
  const flag = `--objective ${objective}`;
  refuse(
    (objective === 'coverage' || objective === 'worst') && open === undefined,
    `${flag} needs the number of sites. Give --open.`,
  );
  refuse(
    (objective === 'coverage' || objective === 'fewest') && maxDistance === undefined,
    `${flag} needs the distance within which a client counts as covered. Give --max-distance.`,
  );
  refuse(
    objective === 'fewest' && open !== undefined,
    `${flag} finds the number of sites itself. Drop --open, or use --objective coverage.`,
  );
  refuse(
    objective !== 'cost' && unservedCost !== undefined,
    `--unserved-cost is a cost, which ${flag} does not weigh. Drop one of them.`,
  );
  refuse(
    objective === 'worst' && hasCapacities,
    `${flag} does not support capacities. Drop them, or try --objective fewest with several ` +
      'values of --max-distance.',
  );
  refuse(
    split && !hasCapacities,
    '--split shares a client between sites that are full. Give --capacitated or --capacity too.',
  );
  const variant = variantOf(options);
  refuse(
    variant && refine === 'distributed',
    `--refine distributed does not support ${variant}. Use --refine full.`,
  );
}

/** The same sites and reach, where only travel costs anything. */
export function travelling(model: Model, weights = model.demands): Model {
  return {
    ...model,
    ...{ objective: 'cost', weights, penalties: undefined, isIntegral: false, sunkCost: 0 },
    costs: model.costs.map((cost) => (cost < Infinity ? 0 : Infinity)),
    openingCosts: model.costs.map(() => 0),
  };
}

/** The model whose cost is the quantity to minimise. */
export function minimised(stated: Model, { objective = 'cost' }: Terms): Model {
  const { demands, capacity } = stated;
  if (objective === 'cost') return stated;
  if (objective === 'fewest') return countingSites(stated);
  const weights = demands.map(() => (objective === 'worst' ? 1 : 0));
  if (objective === 'worst') return { ...travelling(stated, weights), objective };
  const isIntegral = !capacity?.isSplit && demands.every(Number.isInteger);
  return { ...travelling(stated, weights), objective, penalties: demands, isIntegral };
}

/** The paper's problem that is nearest to the model. The protocol runs on it. */
export function plainest(model: Model): Model {
  const plain = { ...model, penalties: undefined, capacity: undefined, leastOpen: 0 };
  if (model.objective === 'cost') return plain;
  if (model.objective === 'worst') return travelling(plain, model.weights);
  const near = travelling(plain);
  if (model.objective === 'coverage') {
    return { ...near, maxDistance: Infinity, hasGaps: model.missingPairs > 0 };
  }
  // At this opening cost, about as many sites pay for themselves as a rough cover has.
  const cover = roughPlan(plain);
  const price = costOf(near, cover).connectionCost / cover.open.length || 1;
  return {
    ...near,
    costs: model.costs.map((cost) => cost * price),
    openingCosts: near.openingCosts.map(() => price),
    sunkCost: price * model.kept.length,
  };
}

/**
 * For `coverage` and `fewest`: the model with travel at so low a rate that it only breaks ties. All
 * travel within `longest` together weighs `share` of one site, or of the smallest demand.
 */
export function breakingTies(model: Model, longest: number, share: number): Model {
  const { demands, objective } = model;
  const total = demands.reduce((sum, demand) => sum + demand, 0) || 1;
  const smallest = demands.reduce((least, demand) => Math.min(least, demand || least), total);
  const unit = objective === 'fewest' ? 1 : Math.max(smallest, 1e-6 * total);
  const rate = (share * unit) / (total * (longest || 1));
  const weights = demands.map((demand) => rate * (demand || 1e-3 * smallest));
  return { ...model, weights, isIntegral: false };
}
