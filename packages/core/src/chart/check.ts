// XState passes over much that it does not know, and plain JavaScript has no compiler to object.
import type { AnyStateNode } from 'xstate';
import { refuseUnknownKeys } from '../support/checks.js';
import { isCall } from './call.js';

const STATE_KEYS = [
  ...['entry', 'exit', 'on', 'always', 'onDone', 'initial', 'states', 'type', 'history', 'target'],
  ...['id', 'description', 'meta', 'tags', 'output', 'order', 'route'],
];
const TRANSITION_KEYS = ['target', 'guard', 'actions', 'reenter', 'description', 'meta'];
const TYPES = ['atomic', 'compound', 'parallel', 'final', 'history'];

const isAsync = (code: object): boolean =>
  Reflect.get(code, Symbol.toStringTag) === 'AsyncFunction';

export function refuseAsync(code: unknown, owner: string): void {
  if (typeof code !== 'function' || !Reflect.has(code, Symbol.toStringTag)) return;
  throw new TypeError(
    `${owner} is async or a generator, but a step must be synchronous. Use a plain function, and ` +
      'wait for the next round with on: { round: … }.',
  );
}

export function checkChart(state: AnyStateNode, owner: { name: string; hasOutput: boolean }): void {
  const protocol = owner.name;
  const { config, parent, machine } = state;
  const place = `State ${state.id} of ${protocol}`;
  if (config.after || config.invoke) {
    throw new TypeError(
      `${place} uses "after" or "invoke", which would act between rounds. Count rounds with ` +
        'node.round instead, and run another protocol with call().',
    );
  }
  if (parent) refuseUnknownKeys(place, config, STATE_KEYS);
  if (!TYPES.includes(state.type)) {
    throw new TypeError(`${place} has the type "${state.type}". Use one of ${TYPES.join(', ')}.`);
  }
  // Further down, a final state's output reaches its parent's onDone.
  const isUnread = state.type !== 'final' || parent === machine.root;
  if (config.output !== undefined && isUnread && !owner.hasOutput) {
    throw new TypeError(
      `${place} has an "output", which nothing reads. Give the protocol one, beside its "states".`,
    );
  }

  function checkCode(code: unknown, kind: 'actions' | 'guards'): void {
    const { type, assignment, collect, guards = [] } = Object(code);
    if (isCall(code))
      throw new TypeError(`${place} misplaces a call. Make it a state's last entry.`);
    if (typeof code === 'function') {
      // Nothing needs a plain action's answer, so it may write a log, say. Only an audit objects.
      const own = kind === 'actions' && isAsync(code) ? undefined : code;
      for (const part of [own, collect, assignment, ...Object.values(assignment ?? {})]) {
        refuseAsync(part, `One of the ${kind} in state ${state.id} of ${protocol}`);
      }
      for (const inner of guards) checkCode(inner, kind);
      return;
    }
    const name = String(type ?? code);
    const named = machine.implementations[kind];
    if (!Object.hasOwn(named, name) || !named[name]) {
      throw new TypeError(`${place} names "${name}". Add it to the protocol's "${kind}".`);
    }
    checkCode(named[name], kind);
  }

  const transitions = [...(state.always ?? []), ...[...state.transitions.values()].flat()];
  for (const { source: _, eventType: __, toJSON: ___, ...written } of transitions) {
    refuseUnknownKeys(`A transition in state ${state.id} of ${protocol}`, written, TRANSITION_KEYS);
    if (written.guard) checkCode(written.guard, 'guards');
  }
  const first = state.type === 'compound' ? [state.initial] : [];
  const onTheWay = [...transitions, ...first].flatMap(({ actions }) => actions);
  for (const action of [...state.entry, ...state.exit, ...onTheWay]) checkCode(action, 'actions');
  for (const child of Object.values(state.states)) checkChart(child, owner);
}
