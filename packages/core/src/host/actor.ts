import { type AnyActor, createActor, fromTransition } from 'xstate';
import type { Node } from '../node.js';
import type { Job } from '../transport.js';

/** Without an error handler a root actor rethrows from a timer. The host reads the snapshot instead. */
const SILENT = { error(): void {} };

/** A delayed event would arrive between rounds, and its timer would outlive the run. */
const clock = {
  setTimeout(): never {
    throw new Error('An event cannot be delayed. Count rounds with node.round instead.');
  },
  clearTimeout(): void {},
};

/** Makes a host's actors, not yet started. */
export function actorFactory({ protocol: { machine }, inspect }: Job): (node: Node) => AnyActor {
  // A root actor builds an actor system of its own, a third of its size. These share that of a
  // parent, which ignores whatever they tell it.
  const parent = createActor(
    fromTransition(() => undefined, undefined),
    { clock },
  ).start();
  return (input) => {
    const { rank } = input;
    if (!inspect?.ranks.includes(rank)) return createActor(machine, { input, parent });
    // The inspection hook belongs to a system, so an inspected node needs its own.
    const actor = createActor(machine, {
      input,
      clock,
      inspect: (event) => inspect.listener(event, rank),
    });
    actor.subscribe(SILENT);
    return actor;
  };
}
