import { NoSolutionError } from '../errors.js';
import { gapOf } from '../incumbent.js';
import { type CostModel, hasDistances } from '../model/model.js';
import { OPTIMAL_GAP } from '../options.js';
import { costOf, type Plan, planFor } from '../plans/plan.js';
import type { Solve } from '../steps/step.js';
import type { Progress, Result, SiteSummary, StepSummary } from './result.js';

const MAX_CONVERGENCE_POINTS = 300;

/** Where each step left the cost and the bound, and how long it took. */
export class StepLog {
  readonly steps: StepSummary[] = [];
  private readonly seconds: Record<string, number> = {};
  private lapStart: number;

  constructor(private readonly startedAt: number) {
    this.lapStart = startedAt;
  }

  add(step: StepSummary): void {
    const now = performance.now();
    this.steps.push(step);
    this.seconds[step.step] = (now - this.lapStart) / 1000;
    this.lapStart = now;
  }

  get timing(): Result['timing'] {
    return { ...this.seconds, total: (performance.now() - this.startedAt) / 1000 };
  }
}

export function buildResult(solve: Solve<CostModel>, log: StepLog): Result {
  const { model, best, protocol } = solve;
  const plan = best.plan ?? (best.open && hasDistances(model) && planFor(model, best.open));
  if (!plan || !protocol) {
    throw new NoSolutionError(
      `No plan with --open ${model.sitesWanted} was found that serves every client, though one ` +
        'may exist. Raise --open.',
    );
  }
  const costs = costOf(model, plan);
  const lowerBound = best.bound;
  const gap = gapOf(costs.cost, lowerBound);
  const wasCut =
    log.steps.some(({ isCut }) => isCut) ||
    (solve.refine !== 'none' && solve.stop.signal.aborted && !solve.isDone());
  const unproven = wasCut ? 'time-limit' : 'feasible';
  return {
    format: 1,
    ...costs,
    lowerBound,
    gap,
    status: gap <= OPTIMAL_GAP ? 'optimal' : unproven,
    open: Array.from(plan.open, (site) => model.siteIds[site]),
    assignments: model.clientIds.map((client, at) => ({
      client,
      site: model.siteIds[plan.sites[at]],
      distance: plan.distances[at],
    })),
    sites: summariseSites(model, plan),
    protocol,
    steps: [...log.steps],
    convergence: thinned(best.history),
    certificate: {
      prices: Array.from(best.prices),
      bound: best.priceBound,
      restsOnHighs: lowerBound > best.priceBound,
    },
    warnings: solve.warnings,
    timing: log.timing,
  };
}

function thinned(history: readonly Progress[]): Progress[] {
  const stride = Math.ceil(history.length / MAX_CONVERGENCE_POINTS);
  return history.filter((_, at) => at % stride === 0 || at === history.length - 1);
}

function summariseSites(model: CostModel, { open, sites, distances }: Plan): SiteSummary[] {
  const [clients, demand, travel, longest, cost] = [0, 1, 2, 3, 4].map(
    () => new Float64Array(model.costs.length),
  );
  for (const [client, site] of sites.entries()) {
    clients[site]++;
    demand[site] += model.demands[client];
    travel[site] += model.demands[client] * distances[client];
    cost[site] += model.weights[client] * distances[client];
    longest[site] = Math.max(longest[site], distances[client]);
  }
  return Array.from(open, (site) => ({
    id: model.siteIds[site],
    clients: clients[site],
    demand: demand[site],
    meanDistance: demand[site] > 0 ? travel[site] / demand[site] : 0,
    longestDistance: longest[site],
    openingCost: model.openingCosts[site],
    connectionCost: cost[site],
  }));
}
