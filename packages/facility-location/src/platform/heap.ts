import { totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import type { RunSettings } from '@roundtable/core';
import { InputError } from '@roundtable/metrics';

/** Measured: an actor with its context and output, and the garbage between two collections. */
const HEAP_BYTES_PER_NODE = 7_000;
const gigabytes = (bytes: number): string => (bytes / 2 ** 30).toFixed(1);

/**
 * The transport to use. By default that is this thread, or a worker thread, which gets a larger
 * heap, if the nodes would not fit here. Refuses up front what would run out of memory.
 */
export function transportFor(
  n: number,
  transport: RunSettings['transport'],
): RunSettings['transport'] {
  const url =
    typeof transport === 'string' || transport instanceof URL ? `${transport}` : undefined;
  const isHere = transport === undefined || /^memory:/i.test(url ?? '');
  if (!isHere && !/^worker:/i.test(url ?? '')) return transport;

  const needed = n * HEAP_BYTES_PER_NODE;
  const installed = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (needed > 0.75 * installed) {
    throw new InputError(
      `${n} nodes need about ${gigabytes(needed)} GB, and this machine has ${gigabytes(installed)} GB. ` +
        'Spread them over several machines with a nats:// transport, or merge nearby points.',
    );
  }
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  if (!isHere || needed < limit - used) return transport;
  if (transport === undefined) return 'worker:';
  throw new InputError(
    `${n} nodes need about ${gigabytes(needed)} GB of heap, and this thread has ${gigabytes(limit)} GB. ` +
      'Use --transport worker:, or start Node with a larger --max-old-space-size.',
  );
}
