import type { AnyStateNode, AnyTransitionDefinition } from 'xstate';
import { type Protocol, unhandledRound } from '../protocol/protocol.js';
import type { ChartState, ChartTransition } from '../trace/trace.js';
import { calledBy } from './call.js';

/** What JavaScript calls a function that was written in place. */
const PLACES = ['', 'entry', 'exit', 'actions', 'guard'];

/** The name of an action or a guard. */
function nameOf(code: unknown): string {
  if (typeof code === 'string') return code;
  const { type, name, assignment }: Record<string, unknown> = Object(code);
  if (typeof code !== 'function') return String(type);
  // XState's `assign` is a function too, and carries what it was given.
  if (typeof assignment === 'function') return assignment.name || 'assign';
  if (assignment) {
    const settings = Object.entries(assignment).map(([variable, value]) =>
      Object(value) === value ? `assign ${variable}` : `${variable} = ${String(value)}`,
    );
    return settings.join(', ');
  }
  return PLACES.includes(String(name)) ? '(inline)' : String(name);
}

/** A protocol's statechart as plain data, from which it can be drawn. */
export function chartOf(protocol: Protocol): ChartState {
  return describe(protocol.machine.root, []);
}

function describe(state: AnyStateNode, above: readonly string[]): ChartState {
  const pathOf = ({ path }: AnyStateNode): string => [...above, ...path].join('.');
  const arrow = (transition: AnyTransitionDefinition): ChartTransition => {
    const { eventType, target = [], guard, actions, reenter } = transition;
    return {
      event: eventType.startsWith('xstate.done.state.') ? 'done' : eventType || 'always',
      targets: target.map(pathOf),
      ...(guard ? { guard: nameOf(guard) } : {}),
      actions: actions.map(nameOf),
      ...(reenter && { reenter }),
    };
  };
  const called = calledBy(state);
  if (called) {
    const inner = describe(called.machine.root, [...above, ...state.path]);
    const targets = (state.always?.[0].target ?? []).map(pathOf);
    const transitions = [...inner.transitions, { event: 'done', targets, actions: [] }];
    return { ...inner, key: state.key, transitions };
  }
  return {
    key: state.key,
    path: pathOf(state),
    type: state.type,
    ...(state.type === 'compound' && { initial: pathOf(state.initial.target[0]) }),
    entry: state.entry.map(nameOf),
    exit: state.exit.map(nameOf),
    transitions: [...(state.always ?? []), ...[...state.transitions.values()].flat()]
      .filter(({ actions }) => !actions.includes(unhandledRound))
      .map(arrow),
    states: Object.values(state.states).map((child) => describe(child, above)),
  };
}
