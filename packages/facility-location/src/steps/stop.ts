import type { SolveOptions } from '../options.js';

/** Timers hold 32 bits of milliseconds. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Assigning the clients and writing the result take about this long each. */
const WRAP_UP_MS_PER_CLIENT = 0.004;

/** Aborts on the caller's signal, or in time for the result to be ready at the time limit. */
export function stopSignal(
  { signal, timeLimit }: SolveOptions,
  startedAt: number,
  clients: number,
): AbortSignal {
  const controller = new AbortController();
  const left =
    startedAt +
    1000 * (timeLimit ?? Infinity) -
    clients * WRAP_UP_MS_PER_CLIENT -
    performance.now();
  if (left <= 0) controller.abort();
  else if (left < LONGEST_TIMER_MS) setTimeout(() => controller.abort(), left).unref();
  return signal ? AbortSignal.any([signal, controller.signal]) : controller.signal;
}
