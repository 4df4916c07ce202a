// What node.ts gives, for a page or a Web Worker.
import { InputError } from '@roundtable/metrics';
import { memory } from '@roundtable/transport-memory';
import type * as node from './node.js';

/** About 2 GB of actors. A browser ends a page that outgrows its heap, without a word. */
const MOST_NODES = 300_000;

/** The default is given as a value, since a bundle cannot load a transport by its package's name. */
export const transportFor: typeof node.transportFor = (n, transport) => {
  if (transport !== undefined || n <= MOST_NODES) return transport ?? memory();
  throw new InputError(
    `${n} places are more than the ${MOST_NODES} that fit in a browser. Use the facloc command, ` +
      'or merge nearby points.',
  );
};

/** By a message, because browsers delay a zero timeout by 4 ms. */
export const pause: typeof node.pause = () =>
  new Promise((resume) => {
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('message', () => {
      port1.close();
      resume();
    });
    port1.start();
    port2.postMessage(null);
  });

export const sha256: typeof node.sha256 = () => {
  throw new Error('A host with private rows runs only in Node.');
};

export const runThread: typeof node.runThread = () =>
  Promise.reject(new Error('it runs only in Node'));
