import type { Common, Ledger, Node, State } from '@roundtable/core';
import type { GraphContext } from '../gather/gather.js';
import { decided } from './roster.js';

/** Where a ruling set's chart sends a node that joins T. */
export const CHOSEN = '#chosen';
/** Where it sends a node that is within `hops` of T, or soon will be. */
export const COVERED = '#covered';

/** Algorithm 2: the part that facility location composes. */
export interface RulingSetDefinition<Variables = unknown> {
  readonly name: string;
  /** s: every node ends within this many hops of the set. */
  readonly hops: number;
  /** Default 1. */
  readonly version?: number;
  /** `import.meta.url` of a module that exports the ruling set, for worker threads. */
  readonly module?: string;
  readonly ledgers?: readonly Ledger<unknown>[];
  readonly context?: (node: Node) => Variables;
  /** What an undecided node does. All enter it in one round, and leave for CHOSEN or COVERED. */
  readonly chart: State<GraphContext<NoInfer<Variables>>>;
}

type Scope = { context: GraphContext };

interface Continuation<Own> {
  /** When the node stops relaying. It must not hold before the roster is complete. */
  readonly until: Common<boolean>;
  readonly next: readonly { guard?: (scope: { context: Own }) => boolean; target: string }[];
}

/** A ruling set's states. A node that has decided says so, then still relays others' edges. */
export function rulingSetStates<Own extends GraphContext>(
  { chart }: RulingSetDefinition,
  after: Record<'chosen' | 'covered', Continuation<Own>>,
): Record<'rulingSet' | 'chosen' | 'covered', State<Own>> {
  // The part sees only its own variables, which the composing protocol adds to the context.
  const rulingSet = chart as unknown as State<Own>;
  const retired = (id: 'chosen' | 'covered'): State<Own> => {
    const { until, next } = after[id];
    function announceDecision({ context: { node } }: Scope): void {
      node.broadcast(decided, { chosen: id === 'chosen' ? 1 : 0 });
      node.sleep(until);
    }
    const othersRemain = ({ context }: Scope): boolean => !context.node.common(until);
    const relayEdges = ({ context }: Scope): void => context.relay.serve(context.node, until);
    return {
      id,
      entry: announceDecision,
      on: { round: [{ guard: othersRemain, actions: relayEdges }, ...next] },
    };
  };
  return { rulingSet, chosen: retired('chosen'), covered: retired('covered') };
}
