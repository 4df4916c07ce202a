import { type AnyActor, createActor, fromTransition } from 'xstate';
import { requireAlterations } from '../chart/alterations.js';
import { logicOf } from '../chart/logic.js';
import type { Ledger, Node } from '../protocol/node.js';
import type { Protocol } from '../protocol/protocol.js';
import type { Job } from '../transport/transport.js';

/** Without an error handler a root actor rethrows from a timer. The host reads the snapshot instead. */
const SILENT = { error(): void {} };

/** A delayed event would arrive between rounds, and its timer would outlive the run. */
const clock = {
  setTimeout(): never {
    throw new Error('An event cannot be delayed. Count rounds with node.round instead.');
  },
  clearTimeout(): void {},
};

/** Makes a host's actors, not yet started. */
function actorFactory({ machine }: Protocol, { inspect, plan }: Job): (node: Node) => AnyActor {
  // A root actor builds an actor system of its own, a third of its size. These share that of a
  // parent, which ignores whatever they tell it.
  const parent = createActor(
    fromTransition(() => undefined, undefined),
    { clock },
  ).start();
  const checksActions = plan.audit;
  const logic = logicOf(machine, { isInspected: false, checksActions });
  return (input) => {
    const { rank } = input;
    if (!inspect?.ranks.includes(rank)) return createActor(logic, { input, parent });
    // The inspection hook belongs to a system, so an inspected node needs its own.
    const actor = createActor(logicOf(machine, { isInspected: true, checksActions }), {
      input,
      clock,
      inspect: (event) => inspect.listener(event, rank),
    });
    actor.subscribe(SILENT);
    return actor;
  };
}

/** Who runs what: the protocol, or under an adversary another one for each Byzantine node. */
export interface Cast {
  readonly ledgers: readonly Ledger<unknown>[];
  inputOf(rank: number): unknown;
  actorFor(node: Node): AnyActor;
  outputOf(context: never, rank: number): unknown;
  protocolOf(rank: number): Protocol;
}

export function castOf(job: Job): Cast {
  const playing = (protocol: Protocol): Cast => ({
    ledgers: protocol.ledgers,
    inputOf: protocol.inputs(job.instance as never),
    actorFor: actorFactory(protocol, job),
    outputOf: (context) => protocol.output(context),
    protocolOf: () => protocol,
  });
  if (job.plan.alterations) requireAlterations(job.protocol, job.plan.alterations);
  const honest = playing(job.protocol);
  const byzantine = job.plan.adversary?.byzantine ?? [];
  if (byzantine.length === 0) return honest;

  const casts = new Map<number, Cast>();
  const roles = new Map<number, Cast>();
  for (const { node, protocol: at } of byzantine) {
    const protocol = (job.traitors ?? job.protocol.traitors)?.[at];
    if (!protocol) {
      throw new Error(
        `A host lacks what node ${node} is to run. List it in the protocol's traitors.`,
      );
    }
    const cast = casts.get(at) ?? playing(protocol);
    casts.set(at, cast);
    roles.set(node, cast);
  }
  return {
    ledgers: [honest, ...casts.values()].flatMap(({ ledgers }) => ledgers),
    inputOf: (rank) => (roles.get(rank) ?? honest).inputOf(rank),
    actorFor: (node) => (roles.get(node.rank) ?? honest).actorFor(node),
    outputOf: (context, rank) => (roles.has(rank) ? undefined : honest.outputOf(context, rank)),
    protocolOf: (rank) => (roles.get(rank) ?? honest).protocolOf(rank),
  };
}
