import {
  type Adversary,
  findFailingSeed,
  type Protocol,
  RunError,
  type RunOptions,
  type RunResult,
  type Trace,
  type TraceRound,
} from '@roundtable/core';
import type { SearchPlan } from './options.js';
import { RoundCheck } from './round-check.js';
import { adversaryOf, type Schedule } from './schedules.js';

export interface FaultFailure<Output> {
  /** Given to `run` with `seed`, it repeats the failure. That needs each fault that the search chose. */
  readonly adversary: Adversary;
  readonly seed: number;
  /** What the run or an invariant threw, or the invariant's complaint. */
  readonly error: unknown;
  /** Absent if the run itself failed. */
  readonly result: RunResult<Output | undefined> | undefined;
  /** With the reason as its `failure`. */
  readonly trace: Trace;
}

/** A run under one schedule. */
export interface Trial {
  readonly seed: number;
  readonly schedule: Schedule;
  readonly trace: Trace;
  readonly failure?: FaultFailure<unknown>;
}

/** The search reads from the trace who sends to whom, however many nodes there are. */
const EVERYTHING = { watch: Number.MAX_SAFE_INTEGER, messagesUpTo: Number.MAX_SAFE_INTEGER };

function traceOf(error: unknown): Trace {
  if (error instanceof RunError && error.trace) return error.trace;
  throw error;
}

/** Runs schedules, holds them to the invariants, and counts. */
export class Trials {
  runs = 0;
  /** The invariants that have passed a run without saying that it was right. */
  readonly silent = new Set<string>();
  private latest: Trial | undefined;

  constructor(
    private readonly protocol: Protocol<unknown>,
    private readonly plan: SearchPlan,
  ) {}

  async run(seed: number, schedule: Schedule): Promise<Trial> {
    this.latest = await this.judge(seed, schedule);
    return this.latest;
  }

  /** Whether a trial, by default the latest, goes the same way again. No invariant or listener is told. */
  async repeats(trial = this.latest): Promise<boolean> {
    if (!trial) return true;
    const { seed, schedule, trace } = trial;
    let recorded: Trace | undefined;
    const failed = await findFailingSeed(this.protocol, {
      ...this.optionsFor(schedule),
      seeds: [seed],
      onRound: undefined,
      inspect: undefined,
      invariant(result) {
        recorded = result.trace;
      },
    });
    const { rounds } = recorded ?? traceOf(failed?.error);
    // Round by round, since a whole trace may be too long for one string.
    const isSame = (round: TraceRound, at: number): boolean =>
      JSON.stringify(round) === JSON.stringify(trace.rounds[at]);
    return rounds.length === trace.rounds.length && rounds.every(isSame);
  }

  private optionsFor(schedule: Schedule): RunOptions<unknown> & { adversary: Adversary } {
    const { settings } = this.plan;
    return {
      ...settings,
      adversary: adversaryOf(schedule, settings.adversary),
      trace: { ...(typeof settings.trace === 'object' && settings.trace), ...EVERYTHING },
    };
  }

  private async judge(seed: number, schedule: Schedule): Promise<Trial> {
    const { settings, invariant } = this.plan;
    const options = this.optionsFor(schedule);
    const check = this.roundCheck();
    let recorded: Trace | undefined;
    this.runs++;
    const failed = await findFailingSeed(this.protocol, {
      ...options,
      seeds: [seed],
      inspect: check?.inspect ?? settings.inspect,
      onRound(summary) {
        settings.onRound?.(summary);
        check?.after(summary);
      },
      invariant: async (result) => {
        recorded = result.trace;
        // A last step that only reads is no round, and has no summary. Not every run has one.
        if (recorded?.rounds.at(-1)?.awake) check?.after({ round: result.rounds + 1 });
        if (check?.failure) return false;
        return invariant && this.noted('invariant', await invariant(result, seed));
      },
    });
    if (check?.isAsync)
      throw new TypeError('roundInvariant must be synchronous. Remove its "async".');
    const trace = recorded ?? traceOf(failed?.error);
    if (!failed) return { seed, schedule, trace };

    const { error } = check?.failure ?? failed;
    const message = error instanceof Error ? error.message : String(error);
    const reason = (!check?.failure && trace.failure) || { code: 'invariant', message };
    const failure = {
      adversary: options.adversary,
      seed,
      error,
      result: failed.result,
      trace: { ...trace, failure: reason },
    };
    return { seed, schedule, trace, failure };
  }

  private roundCheck(): RoundCheck<Record<string, unknown>> | undefined {
    const { roundInvariant, settings } = this.plan;
    if (!roundInvariant) return undefined;
    const n = settings.n ?? settings.network?.n ?? this.protocol.size?.(settings.instance) ?? 0;
    const traitors = settings.adversary?.byzantine?.map(({ node }) => node) ?? [];
    return new RoundCheck(
      (view) => this.noted('roundInvariant', roundInvariant(view)),
      n,
      traitors,
    );
  }

  private noted(invariant: string, answer: unknown): unknown {
    if (!isVerdict(answer)) this.silent.add(invariant);
    return answer;
  }
}

/** Anything else passes too, but it is also what a forgotten `return` or a `find` gives. */
function isVerdict(answer: unknown): boolean {
  if (Array.isArray(answer))
    return answer.every((item) => typeof item !== 'number' && isVerdict(item));
  return ['boolean', 'number', 'string'].includes(typeof answer) || answer instanceof Error;
}
