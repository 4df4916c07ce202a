// Algorithm 4: a 2-ruling set in O(log log n · log* n) rounds. Comments give the paper's lines.
import { assign, type State } from '@roundtable/core';
import { createGather, type GatherExit, type GraphContext } from '../gather/gather.js';
import { broadcastDegreeUpTo, census } from './census.js';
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
type Phase = Omit<Variables, 'i' | 'd'>;
type Scope = { context: GraphContext<Variables> };
type Chart = State<GraphContext<Variables>>;

const LEAST_DEGREE = 10;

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

// Lines 15 to 17, up to the first iteration of a later phase, if there is one. Entering a phase that
// ends before its first iteration would cost every node a transition and change nothing.
function laterPhase({ context }: Scope): Phase | undefined {
  const { d } = context;
  const cap = 1 / Math.sqrt(d);
  for (let { k, lastPhase } = context; !lastPhase; ) {
    const q = Math.sqrt(t(++k)) / d;
    lastPhase = q > cap;
    const phase = { k, q: Math.min(q, cap), lastPhase, iteration: 1 };
    if (isLargeIn(phase, context)) return phase;
  }
  return undefined;
}
const laterPhaseIterates = (scope: Scope): boolean => laterPhase(scope) !== undefined;
const nextPhase = (scope: Scope): Partial<Variables> => laterPhase(scope) ?? {};

const stagesAreOver = ({ context: { d } }: Scope): boolean => !(d > LEAST_DEGREE);
const needsCensus = ({ context: { node } }: Scope): boolean => !node.common(census).isFresh;
const sizeOfS = ({ node, d }: Scope['context']): number => node.common(census).atLeast(d);
const sIsEmpty = ({ context }: Scope): boolean => sizeOfS(context) === 0;
const isInS = ({ node, d }: Scope['context']): boolean =>
  node.common(census).degreeOf(node.rank) >= d;

// Line 6.
function isLargeIn({ k, lastPhase }: Phase, context: Scope['context']): boolean {
  const { node, d } = context;
  return sizeOfS(context) > node.n / (lastPhase ? Math.exp(Math.sqrt(d)) : t(k + 1));
}
const sIsLarge = ({ context }: Scope): boolean => isLargeIn(context, context);

// Past stages whose S is empty, the first iteration of the stage after them. It spares every node
// the way through the stage test.
function laterStage({ context }: Scope): Variables | undefined {
  let stage = context;
  while (stage.d > LEAST_DEGREE && sizeOfS(stage) === 0) {
    stage = Object.assign({}, stage, nextStage({ context: stage }));
  }
  if (stage === context || !(stage.d > LEAST_DEGREE)) return undefined;
  const phase = isLargeIn(stage, stage) ? { iteration: 1 } : laterPhase({ context: stage });
  return phase && Object.assign(stageOf(stage.i, stage.d), phase);
}
const laterStageIterates = (scope: Scope): boolean => laterStage(scope) !== undefined;
const enterLaterStage = (scope: Scope): Partial<Variables> => laterStage(scope) ?? {};

// Lines 8 and 9. Only live nodes get here: sampling all of P would bring removed nodes back.
const isSampled = (context: Scope['context']): boolean =>
  context.node.random() < (isInS(context) ? context.q : 1 / Math.sqrt(context.d));

function broadcastDegree(scope: Scope): void {
  if (!stagesAreOver(scope)) broadcastDegreeUpTo(scope.context, scope.context.d);
}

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
  { guard: sIsLarge, actions: assign(countIteration), target: '#iteration', reenter: true }, // 6
  {
    guard: laterStageIterates,
    actions: assign(enterLaterStage),
    target: '#iteration',
    reenter: true,
  },
  { guard: sIsEmpty, actions: assign(nextStage), target: '#stageTest' }, // Nothing is left to do.
  { guard: laterPhaseIterates, actions: assign(nextPhase), target: '#iteration', reenter: true }, // 15 to 17
  { target: '#sweep' }, // 14
] satisfies Chart['always'];

// 7 to 13
const iteration: Chart = {
  id: 'iteration',
  entry: noteIteration,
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
    phase: { initial: 'iteration', states: { iteration } },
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
  version: 2,
  hops: 2,
  module: import.meta.url,
  ledgers: [gather.ledger],
  context: ({ n }) => stageOf(1, Math.sqrt(n)),
  chart: {
    initial: 'census',
    states: {
      test: {
        id: 'stageTest',
        always: [
          { guard: stagesAreOver, target: 'remainder' }, // 2
          { guard: needsCensus, target: 'census' },
          ...whileSIsLarge,
        ],
      },
      census: {
        entry: broadcastDegree, // 4
        always: { guard: stagesAreOver, target: 'remainder' }, // 2, for n up to 100
        on: { round: whileSIsLarge },
      },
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
