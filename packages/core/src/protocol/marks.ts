import type { Node } from './node.js';

/** The engine's nodes can do this. One of the user's own making need not. */
export interface Marking {
  markLinks(ranks: Iterable<number>): void;
}

/**
 * Highlights the node's links to these ranks in a trace, in place of those that it marked before.
 * It is how a replay shows a tree or a matching, and it changes nothing in the run.
 */
export function markLinks(node: Node, ranks: Iterable<number>): void {
  (node as Partial<Marking>).markLinks?.(ranks);
}
