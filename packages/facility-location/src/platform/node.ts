// All that the solver needs of Node. A bundler for browsers takes browser.ts in its place.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

export { transportFor } from './heap.js';

/** Lets timers, signals and messages have their turn. */
export const pause = (): Promise<void> => new Promise((resume) => setImmediate(resume));

export const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');

/** Runs a module in a thread until it ends. Rejects if it fails or `signal` aborts. */
export async function runThread<News>(
  module: URL,
  workerData: unknown,
  onNews: (news: News) => void,
  signal: AbortSignal,
): Promise<void> {
  const thread = new Worker(module, { workerData, execArgv: [] });
  thread.on('message', onNews);
  try {
    await once(thread, 'exit', { signal });
  } finally {
    thread.removeAllListeners('message');
    await thread.terminate();
  }
}
