// A short deadline would also end the steps before a test's fault, whenever the machine is slow. So
// these tests set one that never passes by itself, and ring its timer once the fault is in place.
import { vi } from 'vitest';

const timers = new Map<NodeJS.Timeout, { ms: number | undefined; ring: () => void }>();
const real = { setInterval, clearInterval };

// RxJS keeps time with these two.
vi.stubGlobal('setInterval', (ring: () => void, ms?: number) => {
  const timer = real.setInterval(ring, ms);
  timers.set(timer, { ms, ring });
  return timer;
});
vi.stubGlobal('clearInterval', (timer: NodeJS.Timeout) => {
  timers.delete(timer);
  real.clearInterval(timer);
});

let lastSeconds = 1000;

export class Deadline {
  /** No two are equal, which is how each knows its own timers. */
  readonly seconds = ++lastSeconds;

  /** Lets the deadline pass for whatever is waiting under it, and gives the outcome. */
  async pass<Value>(outcome: Promise<Value>): Promise<Value> {
    const ringing = real.setInterval(() => {
      for (const { ms, ring } of [...timers.values()]) if (ms === 1000 * this.seconds) ring();
    }, 50);
    return outcome.finally(() => real.clearInterval(ringing));
  }
}
