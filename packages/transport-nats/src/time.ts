import {
  defer,
  from,
  fromEvent,
  map,
  type Observable,
  of,
  TimeoutError,
  throwError,
  timeout,
} from 'rxjs';

export const RETRY_MS = 250;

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

/**
 * Limits the tries of one request. A cluster that is electing a leader drops requests in silence, so
 * the limit starts short. It grows whenever it is passed, so that a slow link gets through as well.
 */
export function growingTimeout(extraMs = 0): <Value>(answer: Promise<Value>) => Observable<Value> {
  let limitMs = 1000 + extraMs;
  const giveUp = (): Observable<never> => {
    limitMs *= 1.25;
    return throwError(() => new TimeoutError());
  };
  return (answer) => from(answer).pipe(timeout({ first: limitMs, with: giveUp }));
}
