// After Schneider and Wattenhofer (2008), for the paper's Theorem 5: a deterministic MIS of any
// graph, in O(log* n) rounds if the graph is growth-bounded.
import { assign, type Board, type MessageKind, message } from '@roundtable/core';
import type { GraphContext } from '../gather/gather.js';
import { type NodeSet, nodeSet } from '../neighbourhood.js';
import { defineRulingSet, type RulingSet } from './define.js';
import { CHOSEN, COVERED } from './part.js';
import { roster, touchesChosen } from './roster.js';

const competitor = message('competitor', ['x']);
const ruler = message('ruler');

interface Variables {
  readonly role: 'competitor' | 'ruler' | 'ruled';
  readonly x: number;
  readonly stage: number;
  readonly phase: number;
  readonly competition: number;
}
type Scope = { context: GraphContext<Variables> };

const sendersOf =
  (kind: MessageKind) =>
  (board: Board): NodeSet =>
    nodeSet(board.n, board.heard(kind).from);
const competitors = sendersOf(competitor);
const rulers = sendersOf(ruler);

function values(board: Board): Int32Array {
  const { count, from, x } = board.heard(competitor);
  const byRank = new Int32Array(board.n);
  for (let at = 0; at < count; at++) byRank[from[at]] = x[at];
  return byRank;
}

function leastHeard({ node, neighbours }: GraphContext): number {
  const x = node.common(values);
  return neighbours.among(node.common(competitors)).reduce((m, v) => Math.min(m, x[v]), Infinity);
}

/** In a phase's first competition x is the rank, and the competitors are known without a round. */
function leastRival(context: Scope['context']): number {
  const { node, neighbours, phase, competition } = context;
  if (competition > 0) return leastHeard(context);
  const rivals = phase === 1 ? node.read(roster).live : node.common(rulers);
  return neighbours.among(rivals).reduce((m, v) => Math.min(m, v), Infinity);
}

const beginStage = ({ context }: Scope): Partial<Variables> => ({
  stage: context.stage + 1,
  phase: 0,
  role: 'ruler',
});

const beginPhase = ({ context: { node, role, phase } }: Scope): Partial<Variables> => ({
  phase: phase + 1,
  competition: 0,
  role: role === 'ruler' ? 'competitor' : role,
  x: node.rank,
});

function compete({ context }: Scope): Partial<Variables> {
  const competition = context.competition + 1;
  if (context.role !== 'competitor') return { competition };
  const m = leastRival(context);
  return { competition, x: context.x <= m ? 0 : 32 - Math.clz32(context.x ^ m) };
}

function broadcastRole({ context: { node, role, x, stage, phase, competition } }: Scope): void {
  node.note({ stage, phase, competition });
  if (role === 'competitor') node.broadcast(competitor, { x });
  else if (role === 'ruler') node.broadcast(ruler);
}

const isStrictlyLeast = ({ context }: Scope): boolean =>
  context.role === 'competitor' && context.x < leastHeard(context);
const isTiedForLeast = ({ context }: Scope): boolean =>
  context.role === 'competitor' && context.x === leastHeard(context);
const isRuled = ({ context: { node, neighbours, role } }: Scope): boolean =>
  role === 'competitor' && neighbours.among(node.common(rulers)).length > 0;
const competitorExists = ({ context }: Scope): boolean => context.node.heard(competitor).count > 0;
const rulerExists = ({ context }: Scope): boolean => context.node.heard(ruler).count > 0;

export const logStar: RulingSet = defineRulingSet<Variables>({
  name: 'log-star',
  hops: 1,
  module: import.meta.url,
  context: () => ({ role: 'competitor', x: 0, stage: 0, phase: 0, competition: 0 }),
  chart: {
    initial: 'stage',
    states: {
      stage: {
        id: 'stage',
        entry: assign(beginStage),
        initial: 'phase',
        states: {
          phase: {
            id: 'phase',
            entry: assign(beginPhase),
            initial: 'competition',
            states: {
              competition: {
                id: 'competition',
                entry: assign(compete),
                initial: 'compare',
                states: {
                  compare: {
                    entry: broadcastRole,
                    on: {
                      round: [
                        { guard: isStrictlyLeast, target: CHOSEN },
                        {
                          guard: isTiedForLeast,
                          actions: assign({ role: 'ruler' }),
                          target: 'claim',
                        },
                        { target: 'claim' },
                      ],
                    },
                  },
                  claim: {
                    entry: broadcastRole,
                    on: {
                      round: [
                        { guard: touchesChosen, target: COVERED },
                        { guard: isRuled, actions: assign({ role: 'ruled' }), target: 'tally' },
                        { target: 'tally' },
                      ],
                    },
                  },
                  tally: {
                    entry: broadcastRole,
                    on: {
                      round: [
                        { guard: competitorExists, target: '#competition', reenter: true },
                        { guard: rulerExists, target: '#phase', reenter: true },
                        { target: '#stage', reenter: true },
                      ],
                    },
                  },
                },
              },
            },
          },
        },
      },
    },
  },
});
