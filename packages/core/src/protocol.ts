import {
  type AnyStateMachine,
  type AnyStateNode,
  createMachine,
  type EventObject,
  type MetaObject,
  type StateNodeConfig,
} from 'xstate';
import { refuseUnknownKeys } from './checks.js';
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
    never,
    never,
    never,
    string,
    unknown,
    EventObject,
    MetaObject
  >,
  'after' | 'invoke' | 'output'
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
  /** A node's answer once it reaches a top-level final state: plain data, maps, sets, typed arrays. */
  readonly output?: (finished: { context: Context<Input, Variables> }) => Output;
}

export interface Protocol<Instance = never, Output = unknown> {
  readonly name: string;
  readonly version: number;
  readonly module: string | undefined;
  readonly machine: AnyStateMachine;
  readonly ledgers: readonly Ledger<unknown>[];
  readonly traitors?: readonly Protocol[] | undefined;
  readonly size: ((instance: Instance) => number) | undefined;
  readonly inputs: (instance: Instance) => (rank: number) => unknown;
  readonly output: (context: never) => Output;
}

/** Thrown through the actor when no state takes the round, which XState would let pass. */
export const UNHANDLED_ROUND: Error = new Error('No transition takes the round event');

/** Far above any real chain of eventless transitions, and low enough to stop a loop at once. */
const MAX_MICROSTEPS = 10_000;

const DEFINITION_KEYS = [
  ...['name', 'version', 'module', 'size', 'inputs', 'ledgers', 'traitors', 'context', 'output'],
  ...['initial', 'states', 'type', 'on', 'always', 'onDone', 'entry', 'exit'],
  ...['id', 'description', 'meta', 'tags'],
];

export function unhandledRound(): never {
  throw UNHANDLED_ROUND;
}

/** Turns a statechart into a protocol. A state's entry actions send; `round` brings the replies. */
export function defineProtocol<
  Instance = void,
  Input = undefined,
  Variables = unknown,
  Output = undefined,
>(definition: ProtocolDefinition<Instance, Input, Variables, Output>): Protocol<Instance, Output> {
  refuseUnknownKeys('A protocol', definition, DEFINITION_KEYS);
  const { name, version = 1, module, size, inputs, ledgers, traitors, ...chart } = definition;
  const { context, output, ...root } = chart;
  const ownHandlers = [root.on?.round ?? []].flat();
  // The generic context defeats XState's own inference; the definition was checked on the way in.
  const machine: AnyStateMachine = createMachine({
    ...root,
    id: root.id ?? name.replaceAll('.', '-'),
    options: { maxIterations: MAX_MICROSTEPS },
    context: ({ input }: { input: Node<Input> }) => ({ ...context?.(input), node: input }),
    on: { ...root.on, round: [...ownHandlers, { actions: unhandledRound }] },
  } as never);
  refuseWallClock(machine.root, name);
  return {
    name,
    version,
    module,
    machine,
    size,
    traitors,
    ledgers: ledgers ?? [],
    inputs: inputs ?? (() => () => undefined),
    output: (finished: Context<Input, Variables>) => output?.({ context: finished }) as Output,
  };
}

function refuseWallClock(state: AnyStateNode, protocol: string): void {
  if (state.config.after || state.config.invoke) {
    throw new TypeError(
      `State ${state.id} of ${protocol} uses "after" or "invoke", which would act between rounds. ` +
        'Count rounds with node.round instead.',
    );
  }
  for (const child of Object.values(state.states)) refuseWallClock(child, protocol);
}
