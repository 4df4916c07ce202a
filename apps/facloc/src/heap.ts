import { setFlagsFromString } from 'node:v8';

/**
 * By default V8 lets the heap grow to four times what is alive before it collects, and actors make
 * much garbage. Collecting at twice that lowers the peak for little time.
 */
export function collectSooner(): void {
  setFlagsFromString('--heap-growing-percent=100');
}
