import type { SolveOptions } from '../question/options.js';

/** Timers hold 32 bits of milliseconds. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Assigning the clients and writing the result take about this long for each. */
const RESULT_MS_PER_CLIENT = 0.004;
/** How long work that has nothing to show yet may run over. Large input needs that time for the result. */
const GRACE_MS = { most: 700, lessPerClient: 0.008 };

/** What work before the search gets even when time is up, which is enough for small input. */
const LEAST_MS = 400;

/** When a solve has to end: at its time limit, or on one of the caller's signals. */
export class Stop {
  /** Aborts in time for the result to be ready at the limit. */
  readonly signal: AbortSignal;
  /** Aborts a moment later. */
  readonly late: AbortSignal;
  /** Like `late`, but at once on a cancellation. For work that has nothing to show yet. */
  readonly lastCall: AbortSignal;
  private readonly dueAt: number;

  constructor(
    private readonly options: SolveOptions,
    startedAt: number,
    clients: number,
  ) {
    const { timeLimit = Infinity, signal } = options;
    this.dueAt = startedAt + 1000 * timeLimit - clients * RESULT_MS_PER_CLIENT;
    this.signal = this.ahead(0);
    const late = new AbortController();
    const grace = GRACE_MS.most - GRACE_MS.lessPerClient * clients;
    const startGrace = (): void =>
      abortIn(late, Math.min(grace, this.dueAt + grace - performance.now()));
    if (this.signal.aborted) startGrace();
    else this.signal.addEventListener('abort', startGrace, { once: true });
    this.late = late.signal;
    this.lastCall = signal ? AbortSignal.any([signal, late.signal]) : late.signal;
  }

  /** For work that comes before the search: aborts when half of the time that is left has passed. */
  halfway(): AbortSignal {
    const timer = new AbortController();
    abortIn(timer, Math.max(LEAST_MS, (this.dueAt - performance.now()) / 2));
    return AbortSignal.any([timer.signal, this.lastCall]);
  }

  /** Like `signal`, for work that needs so many milliseconds to finish. */
  ahead(milliseconds: number): AbortSignal {
    const timer = new AbortController();
    abortIn(timer, this.dueAt - milliseconds - performance.now());
    const { signal, wrapUp } = this.options;
    return AbortSignal.any([timer.signal, signal, wrapUp].filter((one) => one !== undefined));
  }
}

function abortIn(controller: AbortController, milliseconds: number): void {
  if (milliseconds <= 0) controller.abort();
  else if (milliseconds < LONGEST_TIMER_MS) {
    // A browser's timer is a plain number.
    setTimeout(() => controller.abort(), milliseconds).unref?.();
  }
}
