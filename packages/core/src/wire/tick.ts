// A host with nothing to say sends no frame. Its report says which frames it did send, and the
// next tick tells each host which to wait for.
import { type Channel, channelOf } from './barrier.js';
import { type Frame, malformed } from './frame.js';
import type { Dispatch } from './report.js';

/** `stop` asks for every node's output as it stands, in place of a step. */
const ORDERS = ['step', 'wrap-up', 'stop'] as const;
export type Order = (typeof ORDERS)[number];

/** The payload of each host's tick, given what each sent in the round before. */
export function encodeTicks(
  order: Order,
  hosts: readonly number[],
  dispatches: readonly Dispatch[],
): Uint8Array[] {
  const due: Channel[][] = hosts.map(() => []);
  for (const [from, { hasBroadcast, mailedTo }] of dispatches.entries()) {
    const hearers = hasBroadcast ? hosts.filter((host) => host !== from) : [];
    for (const host of hearers) due[host].push(channelOf({ type: 'broadcast', from }));
    for (const host of mailedTo) {
      if (!due[host]) throw malformed(`host ${from} wrote to host ${host}, which does not exist`);
      due[host].push(channelOf({ type: 'mail', from }));
    }
  }
  return due.map((own) => new Uint8Array(Uint32Array.from([ORDERS.indexOf(order), ...own]).buffer));
}

export function decodeTick({ payload }: Frame): { order: Order; due: Channel[] } {
  const [code, ...due] = payload.length % 4 ? [] : new Uint32Array(new Uint8Array(payload).buffer);
  const order: Order | undefined = ORDERS[code];
  if (!order) throw malformed('a tick has no order');
  return { order, due };
}
