// What the command may choose for its process, and a library may not. None of it changes a result.
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import type { Problem } from '@roundtable/metrics';

const FEW_CLIENTS = 5000;
/** Below this many nodes, starting threads and compiling in each costs more than they save. */
const MANY_NODES = 50_000;
/** Each thread builds its own index, so more would mostly add memory. */
const MOST_THREADS = 4;

export function tuneV8(): void {
  // By default the heap grows to four times what is alive, and actors make much garbage.
  setFlagsFromString('--heap-growing-percent=100');
  // Since some snapshots outlive a round, V8 would allocate them all as long-lived.
  setFlagsFromString('--no-allocation-site-pretenuring');
}

/** Inlining XState into itself takes longer than a small solve does. */
export function inlineLessIfSmall({ clients }: Problem): void {
  if (clients.ids.length < FEW_CLIENTS)
    setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
}

/** For a solve that names no transport. */
export function defaultTransport({ distances }: Problem, nodes: number): string | undefined {
  const threads = Math.min(MOST_THREADS, availableParallelism());
  const isLarge = distances.kind === 'points' && nodes >= MANY_NODES;
  return isLarge && threads > 1 ? `worker:?threads=${threads}` : undefined;
}
