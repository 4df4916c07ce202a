import type {
  AnyStateMachine,
  EventObject,
  MetaObject,
  ParameterizedObject,
  StateNodeConfig,
} from 'xstate';
import type { Ledger, Node } from './node.js';

/** The one event a node gets: the previous round is over, and its messages have arrived. */
export interface RoundEvent {
  readonly type: 'round';
  readonly round: number;
}

/** A statechart's context: the protocol's own variables beside the node. */
export type Context<Input = unknown, Variables = unknown> = Variables & {
  readonly node: Node<Input>;
};

/** An XState state. Time is the round number, so there are no delays and no child actors. */
export type State<StateContext extends Context> = Omit<
  StateNodeConfig<
    StateContext,
    RoundEvent,
    never,
    ParameterizedObject,
    ParameterizedObject,
    never,
    string,
    unknown,
    EventObject,
    MetaObject
  >,
  'after' | 'invoke' | 'output'
>;

type Named<StateContext, Result> = Readonly<
  Record<string, (scope: { context: StateContext; event: RoundEvent }, params: never) => Result>
>;

/** TypeScript infers from the top down: write `inputs` and `context` before what uses them. */
export interface ProtocolDefinition<Instance, Input, Variables, Output>
  extends State<Context<Input, Variables>> {
  /** With `version`, what hosts and traces know the protocol by. */
  readonly name: string;
  /** Default 1. Raise it when the messages change: hosts of different versions refuse each other. */
  readonly version?: number;
  /** `import.meta.url` of a module that exports the protocol. Worker threads load it from there. */
  readonly module?: string | undefined;
  /** The number of nodes in an instance. Without it, a run must give `n`. */
  readonly size?: (instance: Instance) => number;
  /** Called once per host. The function it returns gives each node its own part of the instance. */
  readonly inputs?: (instance: Instance) => (rank: number) => Input;
  readonly ledgers?: readonly Ledger<unknown>[];
  /** Protocols that Byzantine nodes may run. Hosts in other threads and processes find them here. */
  readonly traitors?: readonly Protocol[];
  /** A node's variables at the start. */
  readonly context?: (node: Node<Input>) => Variables;
  /** The variables that a node keeps when it restarts after a crash. The rest begin anew. */
  readonly durable?: readonly string[];
  /** Actions that the states refer to by name, or as `{ type, params }`. */
  readonly actions?: Named<Context<Input, Variables>, void>;
  readonly guards?: Named<Context<Input, Variables>, boolean>;
  /** A node's answer once it reaches a top-level final state: plain data, maps, sets, typed arrays. */
  readonly output?: (finished: { context: Context<Input, Variables> }) => Output;
}

/** The type of a node's input is only for `call` to infer. It does not set protocols apart. */
export interface Protocol<Instance = never, Output = unknown, _Input = unknown> {
  readonly name: string;
  readonly version: number;
  readonly module: string | undefined;
  /** Its place among the protocols defined with this module, name and version, counted from 1. */
  readonly serial?: number;
  readonly machine: AnyStateMachine;
  readonly ledgers: readonly Ledger<unknown>[];
  readonly traitors?: readonly Protocol[] | undefined;
  readonly durable?: readonly string[] | undefined;
  readonly size: ((instance: Instance) => number) | undefined;
  readonly inputs: (instance: Instance) => (rank: number) => unknown;
  readonly output: (context: never) => Output;
}

/** Thrown through the actor when no state takes the round, which XState would let pass. */
export const UNHANDLED_ROUND: Error = new Error('No transition takes the round event');

export function unhandledRound(): never {
  throw UNHANDLED_ROUND;
}

/** The `inputs` of a protocol that has none. */
export const noInputs = () => (): undefined => undefined;
