import { Observable } from 'rxjs';

const SLICE_MS = 40;
const HEARTBEAT_MS = 250;

/** Node's `setImmediate` where there is one: a zero timeout costs a millisecond or more. */
const soon: (resume: () => void) => unknown =
  Reflect.get(globalThis, 'setImmediate') ?? ((resume: () => void) => setTimeout(resume, 0));

/** Runs long computations in slices, so that signals, timers and sockets get their turn. */
export class Slicer {
  private sliceStart = performance.now();
  private lastBeat = performance.now();

  /** `beat` gets the time, which keeps a transport from taking two heartbeats for duplicates. */
  constructor(private readonly beat: (time: number) => void) {}

  /** Completes when `work` has. Unsubscribing abandons it at the next pause. */
  run(work: Iterator<void>): Observable<never> {
    return new Observable((subscriber) => {
      const resume = (): void => {
        this.sliceStart = performance.now();
        proceed();
      };
      const proceed = (): void => {
        try {
          while (!subscriber.closed) {
            const now = performance.now();
            if (now - this.sliceStart > SLICE_MS) {
              this.showLife(now);
              soon(resume);
              return;
            }
            if (work.next().done) subscriber.complete();
          }
        } catch (error) {
          subscriber.error(error);
        }
      };
      // A replayed log opens many rounds at once, and starting each afresh keeps the stack flat.
      queueMicrotask(proceed);
    });
  }

  private showLife(now: number): void {
    if (now - this.lastBeat < HEARTBEAT_MS) return;
    this.lastBeat = now;
    this.beat(Date.now());
  }
}
