// The entry point of a worker thread. Whatever it throws reaches the coordinator as the cause.
import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { Mailbox, runHost } from '@roundtable/core/transport';
import type { Briefing } from './briefing.js';
import { portOver } from './links.js';
import { loadProtocol } from './load-protocol.js';

if (!parentPort) throw new Error('This module runs only as a thread of the worker: transport.');

const { protocol: address, plan, seat, links }: Briefing = workerData;
const port = portOver(links, new Mailbox());
const [protocol, [instance]] = await Promise.all([
  loadProtocol(address),
  once(parentPort, 'message'),
]);
await runHost({ protocol, instance, plan }, seat, port);
