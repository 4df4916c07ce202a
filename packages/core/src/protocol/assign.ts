import {
  type Assigner,
  assign as assignInXState,
  type EventObject,
  type LowInfer,
  type PropertyAssigner,
} from 'xstate';
import type { Context, RoundEvent } from './protocol.js';

// TypeScript checks a call that returns a bare function last, once the enclosing call knows its
// types. XState's `assign` returns a function with properties, so inside `defineProtocol` it would
// meet a half-inferred context. The node is optional because its input may be inferred later still.

/**
 * XState's `assign`. If the compiler does not find your variables here, annotate the parameter of
 * the protocol's `context`, as in `(node: Node<number>) => …`.
 */
export const assign: <StateContext extends Context, Event extends EventObject = RoundEvent>(
  assignment:
    | Assigner<LowInfer<StateContext>, Event, undefined, RoundEvent, never>
    | PropertyAssigner<LowInfer<StateContext>, Event, undefined, RoundEvent, never>,
) => (args: { context: StateContext | Omit<StateContext, 'node'>; event: Event }) => void =
  assignInXState as never;
