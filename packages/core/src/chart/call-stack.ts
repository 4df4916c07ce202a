// The calls that a node has under way, and what follows from them for the node as a whole.
import type { AnyActorScope, AnyMachineSnapshot, StateValue } from 'xstate';
import { evaluateGuard } from 'xstate/guards';
import type { Node } from '../protocol/node.js';
import type { Context, Protocol } from '../protocol/protocol.js';
import { type Saved, save } from './durable.js';

/** What a call needs of the host's node. */
export interface CallingNode extends Node {
  /** This node as a protocol that it calls sees it. */
  openCall(protocol: Protocol, input: unknown): Callee;
}

export interface Callee extends CallingNode {
  readonly isAudited: boolean;
  /** It sleeps on, or stays on duty: this step is only for its callers' `always`. */
  readonly isResting: boolean;
  close(): void;
}

export type Guard = Parameters<typeof evaluateGuard>[0];

export interface Frame {
  /** Of the state that stands for the called protocol. */
  readonly key: string;
  readonly site: { readonly protocol: Protocol };
  /** Of the `always` transitions that may cut the call short. */
  readonly guards: readonly Guard[];
  readonly node: Callee;
  readonly scope: AnyActorScope;
  snapshot: AnyMachineSnapshot;
  finished?: { readonly output: unknown };
}

/** By calling node. Kept out of its variables, which are the author's. */
export const frames = new WeakMap<Node, Frame>();

/** Tells whether a caller, at any depth, would now take an `always`. Undefined if none has one. */
export function interruptionOf(snapshot: AnyMachineSnapshot): (() => boolean) | undefined {
  const { context }: { context: Context } = snapshot;
  const frame = frames.get(context.node);
  const deeper = frame && interruptionOf(frame.snapshot);
  if (!frame?.guards.length) return deeper;
  const event = {
    type: 'round',
    get round() {
      return context.node.round;
    },
  };
  const holds = (guard: Guard): boolean => evaluateGuard(guard, context, event, snapshot);
  return () => frame.guards.some(holds) || deeper?.() === true;
}

/** The durable variables of a node, and of the protocols that it is calling. */
export function savedOf(protocol: Protocol, { context }: AnyMachineSnapshot): Saved {
  const saved = save(protocol, context);
  const frame = frames.get(context.node);
  if (frame) saved.calls.set(frame.site, savedOf(frame.site.protocol, frame.snapshot));
  return saved;
}

/** A node's state as a dotted path, down into the protocols that it is calling. */
export function pathOf(snapshot: AnyMachineSnapshot | undefined): string {
  const frame = frames.get(snapshot?.context.node);
  const own = statePath(snapshot?.value);
  return frame && own.endsWith(frame.key)
    ? [own, pathOf(frame.snapshot)].filter(Boolean).join('.')
    : own;
}

/** `&` joins parallel regions, sorted because XState's order varies. */
function statePath(value: StateValue | undefined): string {
  if (typeof value !== 'object') return value ?? '';
  return Object.entries(value)
    .map(([key, child]) => [key, statePath(child)].filter(Boolean).join('.'))
    .sort()
    .join('&');
}
