import {
  type AnyActorRef,
  type AnyActorScope,
  type AnyMachineSnapshot,
  type AnyStateNode,
  assign,
  type LowInfer,
  type StateValue,
} from 'xstate';
import type { Node } from '../protocol/node.js';
import { type Context, noInputs, type Protocol, type State } from '../protocol/protocol.js';
import { refuseUnknownKeys } from '../support/checks.js';
import { copyOf } from '../wire/values.js';
import { enter, perform } from './logic.js';

/** What goes into a call and what comes of it. */
export type Wiring<Caller, Input, Output> = {
  /** The caller's variables to set when the called protocol has finished. */
  readonly result?: (finished: { context: Caller; output: Output }) => Partial<Caller>;
} & (undefined extends Input
  ? { readonly input?: (scope: { context: Caller }) => Input }
  : { readonly input: (scope: { context: Caller }) => Input });

/** What a call needs of the host's node. */
export interface CallingNode extends Node {
  /** This node as a protocol that it calls sees it. */
  openCall(protocol: Protocol, input: unknown): Callee;
}

export interface Callee extends CallingNode {
  close(): void;
}

type Site = Wiring<Context, unknown, unknown> & { readonly protocol: Protocol };

const sites = new WeakMap<object, Site>();

export const isCall = (action: unknown): boolean => sites.has(action as object);

/**
 * As a state's `entry`, runs a whole protocol in that state, and takes `onDone` in the step in which
 * it finishes. It has an input, variables, ledgers and a count of rounds of its own.
 */
export function call<Caller extends Context, Output, Input>(
  protocol: Protocol<never, Output, Input>,
  wiring: Wiring<LowInfer<Caller>, NoInfer<Input>, NoInfer<Output>>,
  // Like `assign`, it gives a bare function so that the compiler knows the caller's variables.
): (scope: { context: Caller | Omit<Caller, 'node'> }) => void {
  if (!protocol?.machine) throw new TypeError('call takes a protocol made by defineProtocol.');
  refuseUnknownKeys(`A call of ${protocol.name}`, wiring, ['input', 'result']);
  if (!wiring.input && protocol.inputs !== noInputs) {
    throw new TypeError(`The nodes of ${protocol.name} have inputs. Give its call an "input".`);
  }
  const misplaced = (): never => {
    throw new TypeError(`The call of ${protocol.name} must be a state's last entry action.`);
  };
  sites.set(misplaced, { ...wiring, protocol } as Site);
  return misplaced;
}

/** Gives each calling state two children: the called protocol, and a final state after it. */
export function expandCalls(
  state: State<Context>,
  name: string,
  inParallel = false,
): State<Context> {
  const entry = [state?.entry ?? []].flat();
  const site = sites.get(entry.at(-1) as object);
  if (!site) {
    if (!state?.states) return state;
    const children = Object.entries(state.states).map(([key, child]) => [
      key,
      expandCalls(child as State<Context>, name, inParallel || state.type === 'parallel'),
    ]);
    return { ...state, states: Object.fromEntries(children) };
  }
  const who = `The state of ${name} that calls ${site.protocol.name}`;
  if (inParallel) {
    throw new TypeError(`${who} is in a parallel region, but a call needs the node to itself.`);
  }
  if (state.states || state.type || state.on?.round) {
    throw new TypeError(`${who} can have no "states", "type" or round of its own. Use "onDone".`);
  }
  const key = site.protocol.name.replace(/[.#&\\]/g, '-');
  const states = { [key]: calling(site, key), [RETURNED]: { type: 'final' } };
  return { ...state, entry: entry.slice(0, -1), initial: key, states } as never;
}

const RETURNED = '(returned)';

interface Frame {
  /** Of the state that stands for the called protocol. */
  readonly key: string;
  readonly node: Callee;
  readonly scope: AnyActorScope;
  snapshot: AnyMachineSnapshot;
  finished?: { readonly output: unknown };
}

/** By calling node. Kept out of its variables, which are the author's. */
const frames = new WeakMap<Node, Frame>();

type Scope = { context: Context; self: AnyActorRef };

const frameOf = ({ context }: { context: Context }): Frame => frames.get(context.node) as Frame;

function calling({ protocol, input, result }: Site, key: string): object {
  // The called machine moves inside assigns, since XState warns of one that does so in an action.
  function begin({ context, self }: Scope): object {
    const node = (context.node as CallingNode).openCall(protocol, input?.({ context }));
    const scope = scopeFor(self);
    frames.set(context.node, { key, node, scope, snapshot: enter(protocol.machine, scope, node) });
    return {};
  }
  function step(caller: Scope): object {
    const frame = frameOf(caller);
    const event = { type: 'round', round: frame.node.round };
    frame.snapshot = protocol.machine.transition(frame.snapshot, event, frame.scope);
    return {};
  }
  function settle(caller: Scope): void {
    const frame = frameOf(caller);
    const { status, error, context } = frame.snapshot;
    if (status === 'error') throw error;
    if (status !== 'done') return;
    const output = protocol.output(context as never);
    // It may refer to a ledger, which goes on changing for the nodes that are still in the call.
    frame.finished = { output: protocol.ledgers.length > 0 ? copyOf([output])[0] : output };
  }
  /** Also when the caller's own `always` cuts the call short, which then has no result. */
  function end(caller: Scope): Partial<Context> {
    const { context } = caller;
    const { node, finished } = frameOf(caller);
    frames.delete(context.node);
    node.close();
    return (finished && result?.({ context, ...finished })) ?? {};
  }
  const hasFinished = (caller: Scope): boolean => frameOf(caller).finished !== undefined;
  return {
    meta: { calls: protocol },
    entry: [assign(begin), settle],
    exit: assign(end),
    on: { round: { actions: [assign(step), settle] } },
    always: { guard: hasFinished, target: RETURNED },
  };
}

/** The called machine runs inside its caller's actor, so an inspector sees its microsteps there. */
function scopeFor(self: AnyActorRef): AnyActorScope {
  return {
    self,
    id: self.id,
    sessionId: self.sessionId,
    system: self.system,
    logger: console.log,
    actionExecutor: perform,
    defer: (effect) => effect(),
    emit() {},
    stopChild() {},
  };
}

export const calledBy = (state: AnyStateNode): Protocol | undefined =>
  state.parent?.states[RETURNED] && state.meta?.calls;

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
