import { type AnyActor, createActor } from 'xstate';
import type { Node } from '../node.js';
import type { Job } from '../transport.js';

/** Without an error handler XState rethrows from a timer. The host reads the snapshot instead. */
const SILENT = { error(): void {} };

/** A delayed event would arrive between rounds, and its timer would outlive the run. */
const clock = {
  setTimeout(): never {
    throw new Error('An event cannot be delayed. Count rounds with node.round instead.');
  },
  clearTimeout(): void {},
};

/** A node's actor, not yet started. */
export function actorFor(input: Node, { protocol: { machine }, inspect }: Job): AnyActor {
  const { rank } = input;
  const actor = inspect?.ranks.includes(rank)
    ? createActor(machine, { input, clock, inspect: (event) => inspect.listener(event, rank) })
    : createActor(machine, { input, clock });
  actor.subscribe(SILENT);
  return actor;
}
