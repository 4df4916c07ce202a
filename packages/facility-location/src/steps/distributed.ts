import type { Protocol, RoundSummary, Trace } from '@roundtable/core';
import {
  type Connection,
  localSearch,
  type RelaxationOutput,
  relaxation,
} from '@roundtable/protocols';
import { cover, type NotedProof, readProof } from '@roundtable/protocols/solver';
import { type CostModel, hasDistances, type Model } from '../model/model.js';
import { costOf, planFor, planFrom } from '../model/plan.js';
import { renumbered } from '../model/renumber.js';
import type { Search, Start } from '../model/search.js';
import type { Progress } from '../question/answer.js';
import { instanceOf, pingRowsOf } from './engine.js';
import type { Solve, Step } from './step.js';

/** Above this many points, nodes are ranked along the index, so that neighbours share a host and a cache. */
const MANY_POINTS = 5000;
/** For every node's last step and its output. */
const FINISH_MS_PER_NODE = 0.03;
const USUAL_ROUNDS = 1000;

/** The relaxation and the local search as one protocol, in which no node reads another's row. */
export const distributedStep: Step<CostModel> = {
  name: 'distributed',
  isNeeded: (solve) => solve.refine === 'distributed' && (!solve.best.open || solve.goesOn()),
  async run(solve) {
    const { stop, best, model } = solve;
    const wrapUp = stop.ahead(FINISH_MS_PER_NODE * nodesOf(solve));
    const runs = new Runs(solve, wrapUp);
    await relax(solve, runs, solve.start);
    // With distances at hand, the repair has its turn instead.
    const isStranded = (): boolean => !best.open && !hasDistances(model);
    if (isStranded() && !wrapUp.aborted) await coverThenRelax(solve, runs);
    if (!wrapUp.aborted || solve.isDone()) return;
    solve.remarks.isCut = true;
    if (isStranded()) best.offerPlan(solve.settleForRoughPlan());
  },
};

/** The model with its distances, unless the nodes have rows of their own. */
const wholeOf = ({ model, options }: Solve<CostModel>): Model | undefined =>
  hasDistances(model) && !pingRowsOf(model, options) ? model : undefined;

const nodesOf = (solve: Solve<CostModel>): number =>
  wholeOf(solve)?.space.n ?? solve.model.weights.length;

/** The step's runs on the engine, counted together. */
class Runs {
  private rounds = 0;
  private messages = 0;

  constructor(
    private readonly solve: Solve<CostModel>,
    readonly wrapUp: AbortSignal,
  ) {}

  /** Gives no outputs if the run had to be broken off. */
  async play<Output>(
    protocol: Protocol<never, Output>,
    extra: object,
    settings: Parameters<Solve['runOnEngine']>[2] = {},
  ): Promise<Output[] | undefined> {
    const { solve, wrapUp } = this;
    const run = await solve.runOnEngine(protocol, { extra }, { wrapUp, ...settings });
    this.rounds += run.rounds;
    this.messages += run.messages;
    solve.remarks = { ...solve.remarks, rounds: this.rounds, messages: this.messages };
    return run.outputs;
  }
}

/** Where K sites barely reach everyone, no rounding may find them, but swaps can. */
async function coverThenRelax(solve: Solve<CostModel>, runs: Runs): Promise<void> {
  const { model, best, options } = solve;
  const { sitesWanted, weights } = model;
  const search = async (protocol: Protocol<never, Connection>, open: Int32Array): Promise<void> => {
    const outputs = await runs.play(
      protocol,
      { open: [...open], sitesWanted },
      {
        onRound: () => options.onProgress?.(best.progress, 0),
      },
    );
    const plan = outputs && planFrom(outputs, weights.length);
    if (plan?.open.length) best.offerPlan(plan);
  };
  const goesOn = (): boolean => !runs.wrapUp.aborted && !solve.isDone();
  await search(cover, solve.setup.roughPlan().open);
  if (best.open && goesOn()) await search(localSearch, best.open);
  // From the protocol's prices again: the first run's may have risen without limit.
  if (best.open && goesOn()) await relax(solve, runs, { ...solve.start, open: best.open });
}

async function relax(solve: Solve<CostModel>, runs: Runs, from: Start): Promise<void> {
  const { options, stop, best } = solve;
  const n = nodesOf(solve);
  const local = wholeOf(solve) && n > MANY_POINTS ? renumbered(solve as Solve) : undefined;
  const { model } = local ?? solve;
  const start = local?.start ?? from;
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
    // Many nodes, or far ones, may not get their outputs in before a stopped solve has to end.
    notesProof: local !== undefined || !hasDistances(model),
    ...(local && { ...instanceOf(local.model, 0), notesPlan: true }),
  };

  const notes = new NoteReader(solve);
  // A cancellation leaves the nodes a moment to hand in their plan, if there is one.
  const cancelled = new AbortController();
  const cancel = (): void => void (notes.latest.cost === null && cancelled.abort());
  options.signal?.addEventListener('abort', cancel);
  if (options.signal?.aborted) cancel();
  const { onRelaxationTrace } = options;
  const outputs = await runs
    .play(relaxation, extra, {
      signal: AbortSignal.any([stop.late, cancelled.signal]),
      onRound: notes.read,
      onTrace: onRelaxationTrace && ((trace) => onRelaxationTrace(withoutProofs(trace))),
    })
    .finally(() => options.signal?.removeEventListener('abort', cancel));

  const historyAt = best.history.length;
  if (outputs) takeOutputs(solve, local, outputs);
  else takeNotes(solve, local, notes);
  // What the nodes noted was summed in another order, so it counts only as far as the end bears it out.
  const borneOut = notes.seen.filter(
    ({ cost, lowerBound }) => (cost ?? Infinity) >= best.cost && lowerBound <= best.bound,
  );
  best.history.splice(historyAt, best.history.length - historyAt - 1, ...borneOut);
}

/** They are large, and no reader of a trace has a use for them. */
const withoutProofs = (trace: Trace): Trace => ({
  ...trace,
  rounds: trace.rounds.map(({ notes: { proof: _, ...notes }, ...round }) => ({ ...round, notes })),
});

/** Sites take the first ranks, and clients the last. */
function takeProof(
  { model, best }: Search | Solve<CostModel>,
  { prices, loads }: NotedProof,
): void {
  best.offerPrices(
    prices.slice(prices.length - model.weights.length),
    loads.slice(0, model.costs.length),
  );
}

function takeNotes(
  solve: Solve<CostModel>,
  local: Search | undefined,
  { proof, open }: NoteReader,
): void {
  if (proof) takeProof(local ?? solve, readProof(proof));
  if (!local || open.length === 0) return;
  local.best.offerSites(open, costOf(local.model, planFor(local.model, open)).cost);
}

function takeOutputs(
  solve: Solve<CostModel>,
  local: Search | undefined,
  outputs: readonly RelaxationOutput[],
): void {
  const { model, best } = local ?? solve;
  takeProof(local ?? solve, {
    prices: Float64Array.from(outputs, ({ price }) => price),
    loads: Float64Array.from(outputs, ({ load }) => load),
  });
  const plan = planFrom(outputs, model.weights.length);
  if (local) best.offerSites(plan.open, costOf(model, plan).cost);
  else solve.best.offerPlan(plan);
}

/** Follows the cost, the bound, the plan and the proof that the nodes note as they go. */
class NoteReader {
  readonly seen: Progress[] = [];
  latest: Progress;
  open = new Int32Array(0);
  proof = '';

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
    if (notes.proof) this.proof = `${notes.proof}`;
    this.solve.options.onProgress?.(this.latest, Math.min(1, round / USUAL_ROUNDS));
  };
}
