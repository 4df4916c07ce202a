import { defer, fromEvent, map, type Observable, of } from 'rxjs';

/** Seconds for a timer, which would fire at once if set for more than 24 days. */
export const milliseconds = (seconds: number): number => Math.min(seconds * 1000, 2 ** 31 - 1);

/** Fails with the signal's reason once it has aborted. */
export function abortion(signal: AbortSignal): Observable<never> {
  return defer(() => (signal.aborted ? of(0) : fromEvent(signal, 'abort'))).pipe(
    map(() => {
      throw signal.reason;
    }),
  );
}
