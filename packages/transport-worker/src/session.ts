import { totalmem } from 'node:os';
import { type ResourceLimits, Worker, workerData } from 'node:worker_threads';
import { RunError } from '@roundtable/core';
import { type Job, Mailbox, type Session, splitRanks } from '@roundtable/core/transport';
import type { Briefing, HostThreadData, ProtocolAddress } from './briefing.js';
import { linkAll, portOver } from './links.js';
import { share } from './share.js';

/**
 * Starts the threads without waiting for them: their first tick queues until they are ready. With
 * `idle`, it takes threads from there, and puts them there once the run has finished.
 */
export async function openThreads(
  job: Job,
  n: number | undefined,
  most: number,
  idle?: Worker[],
): Promise<Session> {
  refuseNesting();
  const protocol = addressOf(job);
  const count = Math.min(most, n ?? most);
  const boundaries = splitRanks(n, count);
  const links = linkAll(count + 1);
  const mailbox = new Mailbox();
  const threads: Worker[] = [];

  const close: Session['close'] = async (ending) => {
    mailbox.close();
    for (const link of links[count]) link?.close();
    if (idle && ending?.finished) idle.push(...threads);
    else await endThreads(threads);
  };
  try {
    for (let index = 0; index < count; index++) {
      const briefing: Briefing = {
        protocol,
        plan: job.plan,
        seat: { index, boundaries },
        links: links[index],
      };
      const thread = takeIdle(idle) ?? startThread(count);
      threads.push(thread);
      watch(thread, index, mailbox);
      thread.postMessage(
        briefing,
        links[index].filter((link) => link !== undefined),
      );
    }
    // The instance follows the briefing, so that it is copied while the threads load their code.
    const instance = share(job.instance);
    for (const thread of threads) thread.postMessage(instance);
  } catch (error) {
    await close();
    throw error;
  }
  return {
    boundaries,
    port: portOver(links[count], mailbox),
    describeHost: (host) => `worker thread ${host}`,
    close,
  };
}

/** A stray timer of the last run's protocol may have ended a thread since. */
function takeIdle(idle: Worker[] = []): Worker | undefined {
  const thread = idle.shift()?.removeAllListeners('error').removeAllListeners('exit');
  return thread?.threadId === -1 ? takeIdle(idle) : thread;
}

export async function endThreads(threads: readonly Worker[]): Promise<void> {
  await Promise.all(threads.map((thread) => thread.terminate()));
}

/** A module that starts a run when imported would do so in every thread, without end. */
function refuseNesting(): void {
  const data: Partial<HostThreadData> | null = workerData;
  if (!data?.roundtableHost) return;
  throw new TypeError(
    `${data.module} starts a worker run again when a thread imports it. Move the ` +
      'protocol to a module of its own, or start the run only if isMainThread.',
  );
}

function addressOf({ protocol: { module, name, version, serial } }: Job): ProtocolAddress {
  if (module === undefined) {
    throw new TypeError(
      `Worker threads cannot load the protocol ${name}, which has no module. Export it, and add ` +
        '"module: import.meta.url" to its definition.',
    );
  }
  return { module, name, version, serial };
}

function startThread(count: number): Worker {
  return new Worker(new URL('./host-thread.js', import.meta.url), {
    workerData: { roundtableHost: true } satisfies HostThreadData,
    resourceLimits: heapLimits(count),
    // Threads inherit Node's flags, and this one forbids starting from a file.
    ...(process.execArgv.some((flag) => flag.startsWith('--input-type')) && { execArgv: [] }),
  });
}

function watch(thread: Worker, index: number, coordinator: Mailbox): void {
  thread.on('error', (cause: unknown) => {
    const reason = cause instanceof Error ? cause.message : String(cause);
    const text = `Worker thread ${index} failed: ${reason}${heapAdvice(cause)}`;
    coordinator.fail(new RunError('transport', text, { cause }));
  });
  thread.on('exit', (code) => {
    coordinator.fail(
      new RunError('transport', `Worker thread ${index} exited with code ${code} in mid-run.`),
    );
  });
}

const MIB = 2 ** 20;

/** Actors make short-lived garbage at every step, which a large young generation makes cheap. */
function heapLimits(threads: number): ResourceLimits {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const perThread = (0.75 * memory) / MIB / threads;
  return {
    maxYoungGenerationSizeMb: Math.round(Math.min(192, Math.max(48, perThread / 8))),
    maxOldGenerationSizeMb: Math.round(Math.max(256, perThread)),
  };
}

/** V8's flag holds for the whole process, and wins over the limit that a thread was given. */
function heapAdvice(cause: unknown): string {
  if (Object(cause).code !== 'ERR_WORKER_OUT_OF_MEMORY') return '';
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const flag = flags.match(/--max[-_]old[-_]space[-_]size=\d+/g)?.at(-1);
  return flag
    ? `. ${flag} sets the heap of every thread: raise it, or leave it out.`
    : '. Run fewer nodes, or spread them over machines.';
}
