import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { Mailbox, Port } from '@roundtable/core/transport';
import type { Links } from './briefing.js';

/** A channel between every two parties, so that no frame passes through a third thread. */
export function linkAll(parties: number): Links[] {
  const links = Array.from({ length: parties }, () =>
    Array.from<MessagePort | undefined>({ length: parties }),
  );
  for (let one = 0; one < parties; one++) {
    for (let other = 0; other < one; other++) {
      const { port1, port2 } = new MessageChannel();
      links[one][other] = port1;
      links[other][one] = port2;
    }
  }
  return links;
}

export function portOver(links: Links, mailbox: Mailbox): Port {
  for (const link of links) {
    link?.on('message', (frame: Uint8Array) => mailbox.put(frame));
    link?.on('messageerror', (error: Error) => mailbox.fail(error));
  }
  return {
    frames: mailbox.frames,
    send(to, frame) {
      // Transferring a view would take the rest of its buffer with it.
      const whole = frame.byteLength === frame.buffer.byteLength ? frame : new Uint8Array(frame);
      links[to]?.postMessage(whole, whole.buffer instanceof ArrayBuffer ? [whole.buffer] : []);
    },
  };
}
