import {
  type Protocol,
  type RoundSummary,
  RunError,
  type RunResult,
  type RunSettings,
} from '@roundtable/core';
import alea from 'seedrandom/lib/alea.js';
import { NoSolutionError } from '../errors.js';
import { Budget, SHARES } from '../model/budget.js';
import { Incumbent } from '../model/incumbent.js';
import type { Level } from '../model/level.js';
import { type CostModel, hasDistances, hasRules, type Model } from '../model/model.js';
import { type Plan, planFor } from '../model/plan.js';
import { completed, roughPlan } from '../model/rough.js';
import type { Start } from '../model/search.js';
import { hasFewSets, offerBestSet } from '../plans/enumerate.js';
import { OPTIMAL_GAP, type ProtocolSummary, type StepName } from '../question/answer.js';
import type { Refinement, SolveOptions } from '../question/options.js';
import { perform, type Work } from '../work.js';
import type { Engine } from './engine.js';
import { Stop } from './stop.js';

/** A step reads the model and the best so far, offers plans and prices, and stops when told. */
export interface Step<Known extends CostModel = Model> {
  readonly name: StepName;
  isNeeded(solve: Solve<Known>): boolean;
  run(solve: Solve<Known>): Promise<void>;
}

/** What a solve takes over from that of a nearby value in a sweep, in place of running the protocol. */
export interface WarmStart {
  readonly start: Start;
  readonly protocol: ProtocolSummary;
}

/** A level, and the solve on it. */
export interface Coarse {
  readonly level: Level;
  readonly solve: Solve;
  /** About the share of the cost that its prices will lose on the real points. */
  readonly loss: number;
  /** The last of its plans that was offered to the real solve. */
  carried?: Int32Array;
}

/** After cells, the last of the gap is dear and holds little, so by default this much is enough. */
const GAP_AFTER_CELLS = 1e-3;

/** What an entry point knows before the first step. */
export interface Setup<Known extends CostModel = Model> {
  readonly model: Known;
  /** What the protocol runs on. It is `model` itself, unless that goes beyond the paper's problem. */
  readonly plain: Known;
  /** The cells on which the protocol runs instead, if many points share a site. */
  readonly level?: Level | undefined;
  readonly warmStart?: WarmStart | undefined;
  readonly options: SolveOptions;
  readonly refine: Refinement;
  readonly engine: Engine;
  /** The first guess of the addition to opening costs at which about K sites pay for themselves. */
  readonly surcharge: number;
  /** A plan that takes no time. With K it may leave clients out of reach. */
  readonly roughPlan: () => Plan;
  readonly warnings: readonly string[];
  readonly startedAt: number;
}

/** One solve under way: all that its steps share. */
export class Solve<Known extends CostModel = Model> {
  readonly model: Known;
  readonly budget: Budget;
  readonly options: SolveOptions;
  readonly refine: Refinement;
  readonly best: Incumbent;
  readonly random: () => number;
  readonly stop: Stop;
  /** The protocol's step fills in these two. */
  start: Start;
  protocol: ProtocolSummary | undefined;
  /** By client: Lemma 1's w·r̄/6. */
  lemmaPrices: Float64Array | undefined;
  /** The level that the steps are at, until they have come to the real points. */
  coarse: Coarse | undefined;
  readonly wantedGap: number;
  warnings: string[];
  /** For the longest distance: the clients that were hard to cover, as the search numbers them. */
  hardClients: Int32Array = new Int32Array(0);
  /** Every set of sites was tried, so no plan is cheaper than the best. */
  isExhausted = false;
  /** The exact step took that as its proof. */
  restsOnEnumeration = false;
  /** What the result will say of the step under way. */
  remarks: { rounds?: number; messages?: number; isCut?: true } = {};
  /** Told at each report, once there is a plan. */
  onPlan: (() => void) | undefined;

  /** The solve of a level has an `outer` one, whose time it shares and whose progress it reports. */
  constructor(
    readonly setup: Setup<Known>,
    private readonly outer?: Solve,
  ) {
    const { model, options, refine, surcharge, warnings, startedAt, warmStart } = setup;
    this.model = model;
    this.budget = new Budget(warmStart && SHARES.nextOfSweep);
    this.options = options;
    this.refine = refine;
    this.warnings = [...warnings];
    this.best = new Incumbent(model);
    this.random = alea(`${options.seed ?? 1}/search`).double;
    this.stop = outer?.stop ?? new Stop(options, startedAt, model.weights.length);
    const enough = setup.level && !options.exact ? GAP_AFTER_CELLS : 0;
    this.wantedGap = Math.max(options.gap ?? enough, OPTIMAL_GAP);
    this.start = {
      open: new Int32Array(0),
      prices: this.best.prices,
      radii: model.costs,
      surcharge,
      aim: setup.level || outer ? this.wantedGap : undefined,
    };
  }

  readonly isDone = (): boolean => this.best.gap <= this.wantedGap;

  /** A gap was asked for, so the short cuts of a large solve are not the last word. */
  get insists(): boolean {
    return this.options.gap !== undefined || this.options.exact === true;
  }

  goesOn(): boolean {
    return !this.isDone() && !this.stop.signal.aborted;
  }

  /** The same question on a level, from where this solve stands. */
  on(this: Solve, level: Level, gap: number): Solve {
    const { setup, start, best } = this;
    const { onReplay } = this.options;
    const asked = hasRules(this.model) ? setup.plain : this.model;
    const model = level.modelFor(asked);
    const plain = setup.plain === asked ? model : level.modelFor(setup.plain);
    const solve = new Solve(
      {
        ...setup,
        model,
        plain,
        level: undefined,
        options: {
          ...this.options,
          gap,
          exact: false,
          onReplay: onReplay && ((trace) => onReplay(trace, [...level.ranks])),
        },
        roughPlan: () => roughPlan({ ...plain, penalties: model.penalties }),
        warnings: [],
      },
      this,
    );
    if (start.open.length === 0) return solve;
    solve.start = {
      open: level.fromReal(start.open),
      prices: level.summed(start.prices),
      radii: level.ofSites(start.radii),
      surcharge: start.surcharge,
      aim: gap,
      openings: start.openings && level.ofSites(start.openings),
    };
    if (best.open) solve.offerPlain(planFor(plain, solve.start.open));
    return solve;
  }

  /** Runs a step on this level if it needs it, as a part of the step that `outer` is in. */
  async take(this: Solve, step: Step, outer: Solve): Promise<void> {
    if (!step.isNeeded(this)) return;
    this.best.step = step.name;
    this.remarks = {};
    await step.run(this);
    Object.assign(outer.remarks, this.remarks);
    outer.warnings.push(...this.warnings.splice(0));
  }

  report(): void {
    if (this.outer) {
      this.outer.report();
      return;
    }
    this.options.onProgress?.(this.best.progress, this.budget.spent);
    if (this.best.open && this.protocol) this.onPlan?.();
  }

  /** Runs `work` to its end, or until `signal` aborts. Returns whether it finished. */
  async perform(work: Work<unknown>, signal = this.stop.signal): Promise<boolean> {
    const hasFinished = await perform(work, signal, () => this.report());
    if (!hasFinished) this.remarks.isCut = true;
    return hasFinished;
  }

  /** Without capacities: finds the optimum if the sites are few. */
  async tryEverySet(this: Solve): Promise<void> {
    if (!this.goesOn() || !hasFewSets(this.model, this.budget)) return;
    this.isExhausted = await this.perform(offerBestSet(this));
  }

  /** Runs a protocol and counts what it sent. A run that had to be broken off has no outputs. */
  async runOnEngine<Output>(
    protocol: Protocol<never, Output>,
    request: Parameters<Engine>[1],
    {
      onTrace,
      signal: breakOff = this.stop.lastCall,
      ...settings
    }: RunSettings & Pick<SolveOptions, 'onTrace'>,
  ): Promise<Omit<RunResult<Output>, 'outputs' | 'trace'> & { outputs?: Output[] }> {
    const { signal, transport, wrapUp } = this.options;
    const counts = { rounds: 0, messages: 0, words: 0 };
    const onRound = (summary: RoundSummary): void => {
      counts.rounds = summary.round;
      counts.messages += summary.messages;
      counts.words += summary.words;
      this.remarks = { rounds: counts.rounds, messages: counts.messages };
      settings.onRound?.(summary);
      this.options.onRound?.(summary);
    };
    try {
      const { trace, ...result } = await this.setup.engine(protocol, request, {
        ...settings,
        onRound,
        signal: breakOff,
        trace: onTrace !== undefined,
      });
      this.remarks = { rounds: result.rounds, messages: result.messages };
      if (trace) onTrace?.(trace);
      return result;
    } catch (error) {
      const wasStopped = error instanceof RunError && error.code === 'aborted' && breakOff.aborted;
      // Ctrl-C during the wait for a broker's hosts means "give up", so it gets no rough plan.
      const wasAwaitingHosts =
        wrapUp?.aborted && counts.rounds === 0 && /^(nats|tls):/i.test(`${transport}`);
      if (!wasStopped || (!this.best.open && (signal?.aborted || wasAwaitingHosts))) throw error;
      this.remarks.isCut = true;
      return counts;
    }
  }

  /** Offers sites that were chosen for the plain model. With capacities they are only a start. */
  offerPlain(plan: Plan): void {
    const { model } = this;
    if (model === this.setup.plain) this.best.offerPlan(plan);
    else if (hasDistances(model) && !model.capacity) {
      // The plain model knows only the longest of the clients' own reaches.
      const mayAdd = model.reaches && !model.penalties && !model.sitesWanted;
      this.best.offerPlan(planFor(model, mayAdd ? completed(model, plan.open) : plan.open));
    }
  }

  /** For a step that was stopped before there was any plan. Throws if this one will not do either. */
  settleForRoughPlan(): Plan {
    const plan = this.setup.roughPlan();
    const { sitesWanted, penalties } = this.model;
    const missesSome = !penalties && plan.sites.includes(-1);
    if (missesSome || plan.open.length !== (sitesWanted || plan.open.length)) {
      throw new NoSolutionError(
        `The search was stopped before it had ${sitesWanted} sites that serve every client, ` +
          'though they may exist. Give it more time, or raise --open.',
      );
    }
    this.remarks.isCut = true;
    this.warnings.push(
      `The search was stopped in its ${this.best.step} step, before it had a plan. This one only ` +
        'spreads the sites evenly: give it more time for a good one.',
    );
    if (!hasDistances(this.model))
      this.warnings.push('The hosts were not told this plan: what they wrote is an earlier one.');
    return plan;
  }
}
