import { type AnyStateMachine, createMachine } from 'xstate';
import type { Node } from '../protocol/node.js';
import {
  type Context,
  noInputs,
  type Protocol,
  type ProtocolDefinition,
  unhandledRound,
} from '../protocol/protocol.js';
import { refuseUnknownKeys } from '../support/checks.js';
import { originals } from './alterations.js';
import { expandCalls } from './call.js';
import { checkChart, refuseAsync } from './check.js';
import { startingContext } from './durable.js';

/** Far above any real chain of eventless transitions, and low enough to stop a loop at once. */
const MAX_MICROSTEPS = 10_000;

const DEFINITION_KEYS = [
  ...['name', 'version', 'module', 'size', 'inputs', 'ledgers', 'traitors', 'context', 'output'],
  ...['durable', 'initial', 'states', 'type', 'on', 'always', 'onDone', 'entry', 'exit'],
  ...['actions', 'guards', 'id', 'description', 'meta', 'tags'],
];

/** How many protocols have been defined with each module, name and version. */
const namesakes = new Map<string, number>();

/** Turns a statechart into a protocol. A state's entry actions send; `round` brings the replies. */
export function defineProtocol<
  Instance = void,
  Input = undefined,
  Variables = unknown,
  Output = undefined,
>(
  definition: ProtocolDefinition<Instance, Input, Variables, Output>,
): Protocol<Instance, Output, Input> {
  refuseUnknownKeys('A protocol', definition, DEFINITION_KEYS);
  const { name, version = 1, module, size, inputs, ledgers = [], traitors, ...rest } = definition;
  const { context, durable = [], output, actions, guards, ...chart } = rest;
  if (!Array.isArray(durable)) {
    throw new TypeError(`The "durable" of ${name} must be an array of its variables' names.`);
  }
  for (const [key, code] of Object.entries({ size, inputs, context, output })) {
    refuseAsync(code, `The ${key} of ${name}`);
  }
  for (const { initial, update } of ledgers) {
    for (const code of [initial, update]) refuseAsync(code, `A ledger of ${name}`);
  }
  // The generic context defeats XState's own inference; the definition was checked on the way in.
  const root = expandCalls(chart as never, name);
  const ownHandlers = [root.on?.round ?? []].flat();
  const machine: AnyStateMachine = createMachine(
    {
      ...root,
      id: root.id ?? name.replaceAll('.', '-'),
      options: { maxIterations: MAX_MICROSTEPS },
      context: ({ input }: { input: Node<Input> }) =>
        startingContext(input, context?.(input), durable),
      on: { ...root.on, round: [...ownHandlers, { actions: unhandledRound }] },
    } as never,
    { actions, guards } as never,
  );
  checkChart(machine.root, { name, hasOutput: output !== undefined });

  const address = JSON.stringify([module, name, version]);
  const serial = (namesakes.get(address) ?? 0) + 1;
  if (module !== undefined) namesakes.set(address, serial);
  const protocol: Protocol<Instance, Output, Input> = {
    name,
    version,
    module,
    serial,
    machine,
    size,
    traitors,
    ledgers,
    durable,
    inputs: inputs ?? noInputs,
    output: (finished: Context<Input, Variables>) => output?.({ context: finished }) as Output,
  };
  originals.set(machine, protocol);
  return protocol;
}
