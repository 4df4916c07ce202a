// Algorithm 4: a 2-ruling set in O(log log n · log* n) rounds. Comments give the paper's lines.
import { assign, type State } from '@roundtable/core';
import { createGather, type GatherExit, type GraphContext } from '../gather/gather.js';
import { broadcastDegree, census } from './census.js';
import { defineRulingSet, type RulingSet } from './define.js';
import { countIteration } from './iterations.js';
import { CHOSEN, COVERED } from './part.js';

interface Variables {
  readonly i: number;
  readonly d: number;
  readonly k: number;
  readonly q: number;
  readonly lastPhase: boolean;
  /** Iterations so far in this phase. The algorithm never reads it; observers do. */
  readonly iteration: number;
}
type Scope = { context: GraphContext<Variables> };
type Chart = State<GraphContext<Variables>>;

/** It overflows to Infinity at k = 8, which the comparisons below take in their stride. */
const t = (k: number): number => (k === 0 ? 1 : Math.exp(Math.sqrt(t(k - 1))));

// Lines 1 and 21, each with the lines 3 and 4 that follow it.
const stageOf = (i: number, d: number): Variables => ({
  i,
  d,
  k: 0,
  q: 1 / d,
  lastPhase: false,
  iteration: 0,
});
const nextStage = ({ context: { i, d } }: Scope): Variables => stageOf(i + 1, Math.sqrt(d));

// Lines 15 to 17. A phase that would end before its first iteration is passed over here, since
// entering it would cost every node a microstep and change nothing.
function nextPhase({ context }: Scope): Partial<Variables> {
  const { d, k } = context;
  const q = Math.sqrt(t(k + 1)) / d;
  const cap = 1 / Math.sqrt(d);
  const phase = { k: k + 1, q: Math.min(q, cap), lastPhase: q > cap, iteration: 0 };
  const next = { context: { ...context, ...phase } };
  return phase.lastPhase || sIsLarge(next) ? phase : nextPhase(next);
}

const stagesAreOver = ({ context: { d } }: Scope): boolean => !(d > 10);
const needsCensus = ({ context: { node } }: Scope): boolean => !node.common(census).isFresh;
const sizeOfS = ({ node, d }: Scope['context']): number => node.common(census).atLeast(d);
const sIsEmpty = ({ context }: Scope): boolean => sizeOfS(context) === 0;
const isInS = ({ node, d }: Scope['context']): boolean =>
  node.common(census).degreeOf(node.rank) >= d;
const isLastPhase = ({ context }: Scope): boolean => context.lastPhase;

// Line 6.
function sIsLarge({ context }: Scope): boolean {
  const { node, d, k, lastPhase } = context;
  return sizeOfS(context) > node.n / (lastPhase ? Math.exp(Math.sqrt(d)) : t(k + 1));
}

// Lines 8 and 9. Only live nodes get here: sampling all of P would bring removed nodes back.
const isSampled = (context: Scope['context']): boolean =>
  context.node.random() < (isInS(context) ? context.q : 1 / Math.sqrt(context.d));

const everyone = (): boolean => true;

function noteIteration({ context: { node, i, k, iteration } }: Scope): void {
  node.note({ stage: i, phase: k, iteration });
}
function noteSweep({ context: { node, i } }: Scope): void {
  node.note({ stage: i, phase: 'sweep', iteration: '-' });
}
function noteRemainder({ context: { node } }: Scope): void {
  node.note({ stage: 'remainder', phase: '-', iteration: '-' });
}

const gather = createGather();

// Lines 11 and 12, 19 and 20: L joins T, and M ∪ N(M) leaves the graph.
const removeOr = (survivors: string): GatherExit[] => [
  { guard: gather.isWinner, target: CHOSEN },
  { guard: gather.touchesMembers, target: COVERED },
  { target: survivors },
];

// The loop tests, made wherever a census has just come in.
const whileSIsLarge = [
  { guard: sIsLarge, target: '#iteration', reenter: true }, // 6
  { guard: sIsEmpty, actions: assign(nextStage), target: '#stageTest' }, // Nothing is left to do.
  { guard: isLastPhase, target: '#sweep' }, // 14
  { actions: assign(nextPhase), target: '#phase', reenter: true }, // 15 to 17
] satisfies Chart['always'];

// 7 to 13
const iteration: Chart = {
  id: 'iteration',
  entry: [assign(countIteration), noteIteration],
  initial: 'gather',
  states: {
    gather: gather.state(isSampled, removeOr('#iterationRemoval')), // 7 to 11
    removal: { id: 'iterationRemoval', on: { round: 'census' } }, // 12: hear who left
    census: { entry: broadcastDegree, on: { round: whileSIsLarge } }, // 13
  },
};

// 3 to 21
const stage: Chart = {
  initial: 'phase',
  states: {
    // 5 to 17
    phase: { id: 'phase', initial: 'test', states: { test: { always: whileSIsLarge }, iteration } },
    // 18, 19
    sweep: { id: 'sweep', entry: noteSweep, ...gather.state(isInS, removeOr('#stageRemoval')) },
    // 20, 21
    removal: {
      id: 'stageRemoval',
      on: { round: { actions: assign(nextStage), target: '#stageTest' } },
    },
  },
};

export const superFast: RulingSet = defineRulingSet<Variables>({
  name: 'super-fast',
  hops: 2,
  module: import.meta.url,
  ledgers: [gather.ledger],
  context: ({ n }) => stageOf(1, Math.sqrt(n)),
  chart: {
    initial: 'test',
    states: {
      test: {
        id: 'stageTest',
        always: [
          { guard: stagesAreOver, target: 'remainder' }, // 2
          { guard: needsCensus, target: 'census' },
          ...whileSIsLarge,
        ],
      },
      census: { entry: broadcastDegree, on: { round: whileSIsLarge } }, // 4
      stage,
      // 22 to 24
      remainder: {
        entry: noteRemainder,
        ...gather.state(everyone, [
          { guard: gather.isWinner, target: CHOSEN },
          { target: COVERED },
        ]),
      },
    },
  },
});
