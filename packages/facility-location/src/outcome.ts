import type { RunResult } from '@roundtable/core';
import type { FacilityOutput } from '@roundtable/protocols';
import { Best, gapOf, lessRounding } from './best.js';
import type { Parties, Tariff } from './model.js';
import { OPTIMAL_GAP } from './options.js';
import { costOf, type Plan, planFrom } from './plan.js';
import type { Progress, ProtocolSummary, Result, Step, StepName } from './result.js';
import { boundOf } from './search/certify.js';
import type { Start } from './search/prover.js';

import { summariseSites } from './site-summaries.js';

const MAX_CONVERGENCE_POINTS = 300;

/** Everything that a solve has found, from the protocol's answer on. */
export class Outcome {
  readonly best: Best;
  readonly start: Start;
  /** The protocol's own plan. With K it may have another number of sites. */
  readonly firstPlan: Plan;
  readonly warnings: string[] = [];
  private readonly protocol: ProtocolSummary;
  private readonly steps: Step[] = [];
  private readonly timing: Record<string, number> = {};
  private lapStart: number;

  constructor(
    private readonly parties: Parties,
    private readonly model: Tariff,
    run: RunResult<FacilityOutput> & { rulingSet: string; surcharge: number; startedAt: number },
  ) {
    const { outputs, rounds, messages, words, rulingSet, surcharge } = run;
    const { weights } = model;
    const clients = outputs.slice(outputs.length - weights.length);
    const weighted = (value: 'alpha' | 'rBar'): Float64Array =>
      weights.map((weight, client) => (weight > 0 ? weight * clients[client][value] : 0));
    const prices = weighted('alpha');
    const radii = model.costs.map((_, site) => outputs[site].radius);
    const provenBy = (given: Float64Array): number =>
      Math.max(0, lessRounding(boundOf(model, given, surcharge), given));

    this.start = { prices, radii, surcharge };
    this.firstPlan = planFrom(outputs, weights.length);
    this.best = new Best(model);
    this.best.offerPrices(prices, boundOf(model, prices, surcharge), surcharge);
    this.offer(this.firstPlan);
    const { cost } = costOf(model, this.firstPlan);
    this.protocol = {
      rulingSet,
      cost,
      rounds,
      messages,
      words,
      alphaBound: provenBy(prices),
      lemmaBound: provenBy(weighted('rBar').map((price) => price / 6)),
    };
    this.lapStart = run.startedAt;
    this.endStep({ rounds, messages });
  }

  /** Returns whether the plan meets the constraints and is now the best. */
  offer(plan: Plan): boolean {
    const { model, best } = this;
    if (model.sitesWanted && plan.open.length !== model.sitesWanted) return false;
    const before = best.cost;
    best.offerSolution(plan.open, costOf(model, plan).cost);
    return best.cost < before;
  }

  /** Runs a step and records where it left the cost and the bound. */
  async step(
    name: StepName,
    work: () => Promise<unknown>,
    counts: Partial<Step> = {},
  ): Promise<void> {
    this.best.step = name;
    await work();
    this.endStep(counts);
  }

  private endStep(counts: Partial<Step>): void {
    const now = performance.now();
    this.steps.push({ ...this.best.progress, ...counts });
    this.timing[this.best.step] = (now - this.lapStart) / 1000;
    this.lapStart = now;
  }

  /** `plan` must be that of the best solution. */
  result(plan: Plan, wasCut: boolean): Result {
    const { parties, best } = this;
    const costs = costOf(this.model, plan);
    const lowerBound = Math.min(best.bound, costs.cost);
    const gap = gapOf(costs.cost, lowerBound);
    const total =
      Object.values(this.timing).reduce((a, b) => a + b) +
      (performance.now() - this.lapStart) / 1000;
    const unproven = wasCut ? 'time-limit' : 'feasible';
    return {
      format: 1,
      ...costs,
      lowerBound,
      gap,
      status: gap <= OPTIMAL_GAP ? 'optimal' : unproven,
      open: Array.from(plan.open, (site) => parties.sites.ids[site]),
      assignments: parties.clients.ids.map((client, at) => ({
        client,
        site: parties.sites.ids[plan.sites[at]],
        distance: plan.distances[at],
      })),
      sites: summariseSites(parties, this.model, plan),
      protocol: this.protocol,
      steps: this.steps,
      convergence: thinned(best.history),
      certificate: {
        prices: Array.from(best.prices),
        bound: Math.min(best.priceBound, costs.cost),
        restsOnHighs: lowerBound > best.priceBound,
      },
      warnings: this.warnings,
      timing: { ...this.timing, total },
    };
  }
}

function thinned(history: readonly Progress[]): Progress[] {
  const stride = Math.ceil(history.length / MAX_CONVERGENCE_POINTS);
  return history.filter((_, at) => at % stride === 0 || at === history.length - 1);
}
