import type { Node } from '../protocol/node.js';
import type { Context, Protocol } from '../protocol/protocol.js';

/** What outlives a node's crash. */
export interface Saved {
  readonly variables: object;
  /** Of the calls that the crash cut off, by where they were made. Each is restored once. */
  readonly calls: Map<object, Saved>;
}

/** Kept out of a node's variables, which are the author's. */
const restored = new WeakMap<Node, Saved>();

export function save({ durable = [] }: Protocol, context: Context): Saved {
  const kept = Object.entries(context).filter(([name]) => durable.includes(name));
  // A node may crash again before it has come back to a call.
  return { variables: Object.fromEntries(kept), calls: new Map(restored.get(context.node)?.calls) };
}

/** Hands a node that has not yet entered its chart what it had saved. */
export function restore(node: Node, saved: Saved | undefined): void {
  if (saved) restored.set(node, saved);
}

export function restoreCall(caller: Node, site: object, callee: Node): void {
  const calls = restored.get(caller)?.calls;
  restore(callee, calls?.get(site));
  calls?.delete(site);
}

/** A node's variables as it enters its chart. */
export function startingContext(node: Node, initial: unknown, durable: readonly string[]): Context {
  const context = { ...(initial as object), ...restored.get(node)?.variables, node };
  const stranger = durable.find((name) => name === 'node' || !Object.hasOwn(context, name));
  if (stranger === undefined) return context;
  throw new TypeError(`"${stranger}" is durable, but is no variable. Declare it in the context.`);
}
