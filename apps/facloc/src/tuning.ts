import { setFlagsFromString } from 'node:v8';

/**
 * By default V8 lets the heap grow to four times what is alive before it collects, and actors make
 * much garbage. Collecting at twice that lowers the peak for little time. And since some snapshots
 * outlive a round, V8 would allocate them all as long-lived, which makes each step a quarter slower.
 */
export function collectSooner(): void {
  setFlagsFromString('--heap-growing-percent=100');
  setFlagsFromString('--no-allocation-site-pretenuring');
}
