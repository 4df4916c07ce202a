// The entry point of a worker thread. Whatever it throws reaches the coordinator as the cause.
import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { Mailbox, runHost } from '@roundtable/core/transport';
import type { Briefing, HostThreadData } from './briefing.js';
import { portOver } from './links.js';
import { loadProtocol } from './load-protocol.js';

if (!parentPort) throw new Error('This module runs only as a thread of the worker: transport.');

// Each run sends its briefing, and then its instance.
const messages = on(parentPort, 'message');
let endLastRun = (): void => {};
for await (const [briefing] of messages) {
  endLastRun();
  const { protocol: address, plan, seat, links }: Briefing = briefing;
  (workerData as HostThreadData).module = address.module;
  const mailbox = new Mailbox();
  const port = portOver(links, mailbox);
  const [protocol, { value }] = await Promise.all([loadProtocol(address), messages.next()]);
  void runHost({ protocol, instance: value[0], plan }, seat, port);
  endLastRun = () => {
    mailbox.close();
    for (const link of links) link?.close();
  };
}
