import type { Board, Context, Ledger, State } from '@roundtable/core';
import type { Neighbourhood } from '../neighbourhood.js';
import {
  firstLabels,
  type Gathering,
  type GatherOptions,
  gatherLedger,
  member,
  outdegree,
} from './ledger.js';
import { edge, type Relay } from './relay.js';

/** The context of a node in a graph. */
export type GraphContext<Variables = unknown> = Context<unknown, Variables> & {
  readonly neighbours: Neighbourhood;
  readonly relay: Relay;
};

/** Where a node goes when the gather has ended. Targets are ids, such as `#covered`. */
export interface GatherExit {
  readonly guard?: (scope: { context: GraphContext }) => boolean;
  readonly target: string;
}

export interface Gather {
  /** List it among the protocol's ledgers. */
  readonly ledger: Ledger<Gathering>;
  /** All live nodes enter this state in the same round. `joins` is asked once: is the node in M? */
  state<Variables>(
    joins: (context: GraphContext<Variables>) => boolean,
    exits: readonly GatherExit[],
  ): State<GraphContext<Variables>>;
  /** Guards for exits: the node is in L; in M or N(M); in L or N(L). */
  isWinner(scope: { context: GraphContext }): boolean;
  touchesMembers(scope: { context: GraphContext }): boolean;
  touchesWinners(scope: { context: GraphContext }): boolean;
}

type Scope = { context: GraphContext };

/** Algorithm 3: everyone learns the subgraph on M, and so the same MIS of it, in e[M]/n + O(1) rounds. */
export function createGather(options: GatherOptions = {}): Gather {
  const ledger = gatherLedger(options);
  const hasEnded = (board: Board): boolean => !board.read(ledger).running;
  const isRunning = ({ context }: Scope): boolean => !hasEnded(context.node);
  const isMember = ({ context: { node } }: Scope): boolean =>
    node.read(ledger).members[node.rank] === 1;

  const outgoing = ({ node, neighbours }: GraphContext): Int32Array =>
    neighbours.among(node.read(ledger).members).filter((neighbour) => neighbour > node.rank);

  function broadcastOutdegree({ context }: Scope): void {
    context.node.broadcast(outdegree, { edges: outgoing(context).length });
  }

  function noteEdges({ context: { node } }: Scope): void {
    node.note({ gatheredEdges: node.read(ledger).edges });
  }

  function sendEdgesToRelays({ context }: Scope): void {
    const { node } = context;
    let label = node.common(firstLabels)[node.rank];
    // A node's labels are consecutive and fewer than n, so no link carries two.
    for (const v of outgoing(context)) node.send(label++ % node.n, edge, { u: node.rank, v });
    node.sleep(hasEnded);
  }

  function relayEdges({ context }: Scope): void {
    context.relay.serve(context.node, hasEnded);
  }

  const touches = ({ node, neighbours }: GraphContext, part: 'members' | 'winners'): boolean => {
    const set = node.read(ledger)[part];
    return set[node.rank] === 1 || neighbours.among(set, 1).length > 0;
  };

  return {
    ledger,
    isWinner: ({ context: { node } }) => node.read(ledger).winners[node.rank] === 1,
    touchesMembers: ({ context }) => touches(context, 'members'),
    touchesWinners: ({ context }) => touches(context, 'winners'),
    state<Variables>(
      joins: (context: GraphContext<Variables>) => boolean,
      exits: readonly GatherExit[],
    ): State<GraphContext<Variables>> {
      function announceMembership({ context }: { context: GraphContext<Variables> }): void {
        if (joins(context)) context.node.broadcast(member);
        else context.node.sleep(hasEnded);
      }
      const isRunningMember = (scope: Scope): boolean => isRunning(scope) && isMember(scope);
      const orEnd = [{ guard: isRunning, target: 'rebroadcast' }, ...exits];
      return {
        initial: 'announce',
        states: {
          // Step 1. Ranks are known, so what a node announces is that it is in M.
          announce: {
            entry: announceMembership,
            on: { round: [{ guard: isRunningMember, target: 'count' }, ...orEnd] },
          },
          // Step 2.
          count: {
            entry: broadcastOutdegree,
            exit: noteEdges,
            on: { round: [{ guard: isRunning, target: 'label' }, ...exits] },
          },
          // Steps 3 and 4.
          label: { entry: sendEdgesToRelays, on: { round: orEnd } },
          // Step 5. The ledger takes step 6 when the last edge has been heard.
          rebroadcast: {
            entry: relayEdges,
            on: { round: [{ guard: isRunning, actions: relayEdges }, ...exits] },
          },
        },
      };
    },
  };
}
