import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { checkParameters, countParameter, type Transport } from '@roundtable/core/transport';
import { endThreads, openThreads } from './session.js';

export interface WorkerOptions {
  /** Default: the available cores. A run never takes more threads than it has nodes. */
  readonly threads?: number | undefined;
}

/** Runs each host on a worker thread of its own. */
export function worker({ threads = availableParallelism() }: WorkerOptions = {}): Transport {
  if (!Number.isInteger(threads) || threads < 1) {
    throw new TypeError(`threads must be a whole number from 1 up, not ${threads}.`);
  }
  return {
    remote: true,
    open: (job, { n }) => openThreads(job, n, threads),
    keepHosts() {
      const idle: Worker[] = [];
      return {
        transport: { remote: true, open: (job, { n }) => openThreads(job, n, threads, idle) },
        release: () => endThreads(idle.splice(0)),
      };
    },
  };
}

/** The transport of `worker:` or `worker:?threads=2`. */
export function fromUrl(url: URL): Transport {
  checkParameters(url, ['threads']);
  return worker({ threads: countParameter(url, 'threads') });
}
