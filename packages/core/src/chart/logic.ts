import type { AnyActorScope, AnyMachineSnapshot, AnyStateMachine } from 'xstate';
import type { Node } from '../protocol/node.js';

type Executor = AnyActorScope['actionExecutor'];

/** Runs an action of the protocol's at once. */
export const perform: Executor = ({ exec, info, params }) => exec?.(info, params);

/** The same in an audit, which refuses a promise. */
export const performAudited: Executor = ({ exec, info, params }) => {
  const answer: unknown = exec?.(info, params);
  if (!(answer instanceof Promise)) return;
  answer.catch(() => {});
  throw new TypeError('An action returned a promise, but a step must be synchronous.');
};

/**
 * Enters the initial state with every action in its place. XState would put off the plain ones until
 * all guards and assigns had run, so that round 1 would differ from every other round.
 */
export function enter(
  machine: AnyStateMachine,
  scope: AnyActorScope,
  node: Node,
  execute: Executor,
  announce?: Executor,
): AnyMachineSnapshot {
  let failure: { error: unknown } | undefined;
  const actionExecutor: Executor = (action) => {
    if (action.type.startsWith('xstate.')) return scope.actionExecutor(action);
    if (failure) return;
    announce?.({ ...action, exec: undefined });
    try {
      execute(action);
    } catch (error) {
      // Going on gives the error a state to name.
      failure = { error };
    }
  };
  const snapshot = machine.getInitialSnapshot({ ...scope, actionExecutor }, node);
  return failure ? { ...snapshot, status: 'error', ...failure } : snapshot;
}

/** The logic of a node's actor. With `checksActions`, it refuses promises. */
export function logicOf(
  machine: AnyStateMachine,
  { isInspected, checksActions }: { isInspected: boolean; checksActions: boolean },
): AnyStateMachine {
  const logic: AnyStateMachine = Object.create(machine);
  const execute = checksActions ? performAudited : perform;
  logic.getInitialSnapshot = (scope, node) =>
    enter(machine, scope, node, execute, isInspected ? scope.actionExecutor : undefined);
  if (checksActions) {
    logic.transition = (snapshot, event, scope) => {
      const actionExecutor: Executor = (action) =>
        scope.actionExecutor({ ...action, exec: () => execute(action) });
      return machine.transition(snapshot, event, { ...scope, actionExecutor });
    };
  }
  return logic;
}
