import type { RoundSummary } from '@roundtable/core';
import { type RelaxationOutput, relaxation } from '@roundtable/protocols';
import { type CostModel, hasDistances } from '../model/model.js';
import { costOf, planFor, planFrom } from '../model/plan.js';
import { renumbered } from '../model/renumber.js';
import type { Search } from '../model/search.js';
import type { Progress } from '../question/answer.js';
import { instanceOf, pingRowsOf } from './engine.js';
import type { Solve, Step } from './step.js';

/** Above this many points, nodes are ranked along the index, so that neighbours share a host and a cache. */
const MANY_POINTS = 5000;
/** For every node's last step and its output. */
const FINISH_MS_PER_NODE = 0.03;
const MOST_ROUNDS = 1000;

/** The relaxation and the local search as one protocol, in which no node reads another's row. */
export const distributedStep: Step<CostModel> = {
  name: 'distributed',
  isNeeded: (solve) => solve.refine === 'distributed' && (!solve.best.open || solve.goesOn()),
  async run(solve) {
    const { options, stop, best } = solve;
    const whole =
      hasDistances(solve.model) && !pingRowsOf(solve.model, options) ? solve.model : undefined;
    const n = whole?.space.n ?? solve.model.weights.length;
    const local = whole && n > MANY_POINTS ? renumbered(solve as Solve) : undefined;
    const { model, start } = local ?? solve;
    const { sitesWanted, sunkCost, isIntegral } = model;
    const prices = new Float64Array(n);
    prices.set(start.prices, n - start.prices.length);
    const extra = {
      open: [...start.open],
      prices,
      firstSurcharge: start.surcharge,
      sitesWanted,
      gap: options.gap,
      sunkCost,
      isIntegral,
      ...(local && { ...instanceOf(local.model, 0), notesPlan: true }),
    };

    const notes = new NoteReader(solve);
    const wrapUp = stop.ahead(FINISH_MS_PER_NODE * n);
    // A cancellation leaves the nodes a moment to hand in their plan, if there is one.
    const cancelled = new AbortController();
    const cancel = (): void => void (notes.latest.cost === null && cancelled.abort());
    options.signal?.addEventListener('abort', cancel);
    if (options.signal?.aborted) cancel();
    const settings = {
      wrapUp,
      signal: AbortSignal.any([stop.late, cancelled.signal]),
      onRound: notes.read,
      onTrace: options.onRelaxationTrace,
    };
    const { outputs } = await solve
      .runOnEngine(relaxation, { extra }, settings)
      .finally(() => options.signal?.removeEventListener('abort', cancel));

    const historyAt = best.history.length;
    if (outputs) takeOutputs(solve, local, outputs);
    else if (local && notes.open.length > 0) {
      local.best.offerSites(notes.open, costOf(model, planFor(local.model, notes.open)).cost);
    }
    // What the nodes noted was summed in another order, so it counts only as far as the end bears it out.
    const borneOut = notes.seen.filter(
      ({ cost, lowerBound }) => (cost ?? Infinity) >= best.cost && lowerBound <= best.bound,
    );
    best.history.splice(historyAt, best.history.length - historyAt - 1, ...borneOut);
    if (!wrapUp.aborted || solve.isDone()) return;
    solve.remarks.isCut = true;
    // With distances at hand, the repair has its turn first.
    if (!best.open && !hasDistances(model)) best.offerPlan(solve.settleForRoughPlan());
  },
};

function takeOutputs(
  solve: Solve<CostModel>,
  local: Search | undefined,
  outputs: readonly RelaxationOutput[],
): void {
  const { model, best } = local ?? solve;
  const clients = outputs.slice(outputs.length - model.weights.length);
  const loads = model.costs.map((_, site) => outputs[site].load);
  best.offerPrices(
    Float64Array.from(clients, ({ price }) => price),
    loads,
  );
  const plan = planFrom(outputs, clients.length);
  if (local) best.offerSites(plan.open, costOf(model, plan).cost);
  else solve.best.offerPlan(plan);
}

/** Follows the cost, the bound and the plan that the nodes note as they go. */
class NoteReader {
  readonly seen: Progress[] = [];
  latest: Progress;
  open = new Int32Array(0);

  constructor(private readonly solve: Solve<CostModel>) {
    this.latest = solve.best.progress;
  }

  readonly read = ({ round, notes }: RoundSummary): void => {
    const { latest } = this;
    const cost = Math.min(latest.cost ?? Infinity, Number(notes.cost ?? Infinity));
    const lowerBound = Math.max(latest.lowerBound, Number(notes.bound ?? 0));
    if (cost < (latest.cost ?? Infinity) || lowerBound > latest.lowerBound) {
      this.latest = { step: 'distributed', cost: cost < Infinity ? cost : null, lowerBound };
      this.seen.push(this.latest);
    }
    if (notes.plan) this.open = Int32Array.from(`${notes.plan}`.split(' '), Number);
    this.solve.options.onProgress?.(this.latest, round / MOST_ROUNDS);
  };
}
