import { pause } from '#platform';

/** A computation that yields often, so that a signal or a time limit can end it within a moment. */
export type Work<Value = void> = Generator<void, Value>;

const SLICE_MS = 30;

/** Runs `work` to its end, or until `signal` aborts. Returns whether it finished. */
export async function perform(
  work: Work<unknown>,
  signal?: AbortSignal,
  onPause?: () => void,
): Promise<boolean> {
  while (!signal?.aborted) {
    const pauseAt = performance.now() + SLICE_MS;
    do if (work.next().done) return true;
    while (performance.now() < pauseAt);
    onPause?.();
    await pause();
  }
  return false;
}

/** Calls `act` on consecutive ranges of 0 to `count`, pausing between them. */
export function* inBatches(
  count: number,
  size: number,
  act: (start: number, end: number) => void,
): Work {
  for (let start = 0; start < count; start += size) {
    act(start, Math.min(count, start + size));
    yield;
  }
}
