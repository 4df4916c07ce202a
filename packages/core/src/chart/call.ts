import {
  type AnyActorRef,
  type AnyActorScope,
  type AnyStateNode,
  assign,
  type LowInfer,
} from 'xstate';
import { type Context, noInputs, type Protocol, type State } from '../protocol/protocol.js';
import { refuseUnknownKeys } from '../support/checks.js';
import { copyOf } from '../wire/values.js';
import { type Callee, type CallingNode, type Frame, frames, type Guard } from './call-stack.js';
import { restoreCall } from './durable.js';
import { enter, perform, performAudited } from './logic.js';

/** What goes into a call and what comes of it. */
export type Wiring<Caller, Input, Output> = {
  /** The caller's variables to set when the called protocol has finished. */
  readonly result?: (finished: { context: Caller; output: Output }) => Partial<Caller>;
} & (undefined extends Input
  ? { readonly input?: (scope: { context: Caller }) => Input }
  : { readonly input: (scope: { context: Caller }) => Input });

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
  guardsAbove: readonly Guard[] = [],
): State<Context> {
  const ownGuards = [state?.always ?? []].flat().flatMap((arrow) => Object(arrow).guard ?? []);
  const guards = [...guardsAbove, ...ownGuards];
  const entry = [state?.entry ?? []].flat();
  const site = sites.get(entry.at(-1) as object);
  if (!site) {
    if (!state?.states) return state;
    const children = Object.entries(state.states).map(([key, child]) => [
      key,
      expandCalls(child as State<Context>, name, inParallel || state.type === 'parallel', guards),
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
  const states = { [key]: calling(site, key, guards), [RETURNED]: { type: 'final' } };
  return { ...state, entry: entry.slice(0, -1), initial: key, states } as never;
}

export const RETURNED = '(returned)';

type Scope = { context: Context; self: AnyActorRef };

const frameOf = ({ context }: { context: Context }): Frame => frames.get(context.node) as Frame;

function calling(site: Site, key: string, guards: readonly Guard[]): object {
  const { protocol, input, result } = site;
  // The called machine moves inside assigns, since XState warns of one that does so in an action.
  function begin({ context, self }: Scope): object {
    const node = (context.node as CallingNode).openCall(protocol, input?.({ context }));
    restoreCall(context.node, site, node);
    const scope = scopeFor(self, node);
    const snapshot = enter(protocol.machine, scope, node, scope.actionExecutor);
    frames.set(context.node, { key, site, guards, node, scope, snapshot });
    return {};
  }
  function step(caller: Scope): object {
    const frame = frameOf(caller);
    // A protocol that is itself calling takes the event, which gives its own `always` a turn.
    if (frame.node.isResting && !frames.has(frame.node)) return {};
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
function scopeFor(self: AnyActorRef, { isAudited }: Callee): AnyActorScope {
  return {
    self,
    id: self.id,
    sessionId: self.sessionId,
    system: self.system,
    logger: console.log,
    actionExecutor: isAudited ? performAudited : perform,
    defer: (effect) => effect(),
    emit() {},
    stopChild() {},
  };
}

export const calledBy = (state: AnyStateNode): Protocol | undefined =>
  state.parent?.states[RETURNED] && state.meta?.calls;
