import { totalmem } from 'node:os';
import { type ResourceLimits, Worker, workerData } from 'node:worker_threads';
import { RunError } from '@roundtable/core';
import { type Job, Mailbox, type Session, splitRanks } from '@roundtable/core/transport';
import type { Briefing, ProtocolAddress } from './briefing.js';
import { linkAll, portOver } from './links.js';
import { share } from './share.js';

/** Starts the threads without waiting for them: their first tick queues until they are ready. */
export async function openThreads(job: Job, n: number | undefined, most: number): Promise<Session> {
  refuseNesting();
  const protocol = addressOf(job);
  const count = Math.min(most, n ?? most);
  const boundaries = splitRanks(n, count);
  const links = linkAll(count + 1);
  const mailbox = new Mailbox();
  const threads: Worker[] = [];

  const close = async (): Promise<void> => {
    mailbox.close();
    for (const link of links[count]) link?.close();
    await Promise.all(threads.map((thread) => thread.terminate()));
  };
  try {
    for (let index = 0; index < count; index++) {
      const briefing: Briefing = {
        roundtableHost: true,
        protocol,
        plan: job.plan,
        seat: { index, boundaries },
        links: links[index],
      };
      threads.push(startThread(briefing, mailbox));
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

/** A module that starts a run when imported would do so in every thread, without end. */
function refuseNesting(): void {
  const briefing: Partial<Briefing> | null = workerData;
  if (!briefing?.roundtableHost) return;
  throw new TypeError(
    `${briefing.protocol?.module} starts a worker run again when a thread imports it. Move the ` +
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

function startThread(briefing: Briefing, coordinator: Mailbox): Worker {
  const { index, boundaries } = briefing.seat;
  const thread = new Worker(new URL('./host-thread.js', import.meta.url), {
    workerData: briefing,
    transferList: briefing.links.filter((link) => link !== undefined),
    resourceLimits: heapLimits(boundaries.length - 1),
    // Threads inherit Node's flags, and this one forbids starting from a file.
    ...(process.execArgv.some((flag) => flag.startsWith('--input-type')) && { execArgv: [] }),
  });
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
  return thread;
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
