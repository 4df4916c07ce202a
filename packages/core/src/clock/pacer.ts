import { BehaviorSubject, concatMap, first, type Observable, of, timer } from 'rxjs';

/** `free` runs rounds back to back, `step` waits to be told, a number waits that many ms between. */
export type Pace = 'free' | 'step' | number;

/** Decides when the clock may tick. */
export class Pacer {
  /** The last round that may start. */
  private readonly allowed: BehaviorSubject<number>;
  private started = 0;

  constructor(private readonly pace: Pace) {
    this.allowed = new BehaviorSubject(pace === 'step' ? 0 : Infinity);
  }

  /** Emits once, when `round` may start. */
  gate(round: number): Observable<unknown> {
    const { pace } = this;
    const rest: Observable<unknown> = typeof pace === 'number' && round > 1 ? timer(pace) : of(0);
    return rest.pipe(
      concatMap(() => this.allowed.pipe(first((last) => last >= round))),
      concatMap(() => {
        this.started = round;
        return of(round);
      }),
    );
  }

  /** Lets exactly one more round start, and returns its number. */
  allowOne(): number {
    const round = (this.allowed.value === Infinity ? this.started : this.allowed.value) + 1;
    this.allowed.next(round);
    return round;
  }

  pause(): void {
    if (this.allowed.value === Infinity) this.allowed.next(this.started);
  }

  resume(): void {
    this.allowed.next(Infinity);
  }
}
