import {
  type Adversary,
  findFailingSeed,
  type Protocol,
  RunError,
  type RunResult,
  type Trace,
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

/** Runs schedules, holds them to the invariants, and counts. */
export class Trials {
  runs = 0;
  /** The invariants that have passed a run without saying that it was right. */
  readonly silent = new Set<string>();

  constructor(
    private readonly protocol: Protocol<unknown>,
    private readonly plan: SearchPlan,
  ) {}

  async run(seed: number, schedule: Schedule): Promise<Trial> {
    const { settings, invariant } = this.plan;
    const adversary = adversaryOf(schedule, settings.adversary);
    const check = this.roundCheck();
    let recorded: Trace | undefined;
    this.runs++;
    const failed = await findFailingSeed(this.protocol, {
      ...settings,
      adversary,
      seeds: [seed],
      trace: { ...(typeof settings.trace === 'object' && settings.trace), ...EVERYTHING },
      inspect: check?.inspect ?? settings.inspect,
      onRound(summary) {
        settings.onRound?.(summary);
        check?.after(summary);
      },
      invariant: async (result) => {
        recorded = result.trace;
        // The last step only reads, so it is no round and has no summary.
        check?.after({ round: result.rounds + 1 });
        if (check?.failure) return false;
        return invariant && this.noted('invariant', await invariant(result, seed));
      },
    });
    const trace = recorded ?? (failed?.error instanceof RunError ? failed.error.trace : undefined);
    if (!trace) throw failed?.error;
    if (!failed) return { seed, schedule, trace };

    const { error } = check?.failure ?? failed;
    const message = error instanceof Error ? error.message : String(error);
    const reason = (!check?.failure && trace.failure) || { code: 'invariant', message };
    const failure = {
      adversary,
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
