import { assign, defineProtocol, message, type Node } from '@roundtable/core';

export interface PhaseKingInstance {
  /** What each node proposes: 0 or 1. */
  readonly bits: readonly number[];
  /** f, the Byzantine nodes to withstand. It takes n > 4f. */
  readonly faults: number;
}

type General = Node<{ bit: number; faults: number }>;

const vote = message('vote', ['bit']);

/** Tells the even ranks 0 and the odd ranks 1, in every round. Run it with `equivocates: true`. */
export const twoFaced = defineProtocol({
  name: 'two-faced',
  initial: 'lying',
  states: {
    lying: {
      entry: ({ context: { node } }) => {
        for (const to of node.neighbours) node.send(to, vote, { bit: to % 2 });
      },
      on: { round: { target: 'lying', reenter: true } },
    },
  },
});

/** Byzantine agreement in f + 1 phases of two rounds. One of the f + 1 kings is honest. */
export const phaseKing = defineProtocol({
  name: 'phase-king',
  module: import.meta.url,
  traitors: [twoFaced],
  size: ({ bits }: PhaseKingInstance) => bits.length,
  inputs:
    ({ bits, faults }: PhaseKingInstance) =>
    (rank) => ({ bit: bits[rank], faults }),
  context: (node: General) => ({ bit: node.input.bit, isFirm: false, king: 0 }),
  guards: {
    allHaveRuled: ({ context: { node, king } }) => king > node.input.faults,
  },
  actions: {
    vote: ({ context: { node, bit } }) => node.broadcast(vote, { bit }),
    takeMajority: assign(({ context: { node } }) => {
      const ones = node.heard(vote).bit.filter((bit) => bit === 1).length;
      const support = Math.max(ones, node.n - ones);
      return { bit: Number(2 * ones > node.n), isFirm: support > node.n / 2 + node.input.faults };
    }),
    rule: ({ context: { node, bit, king } }) => {
      if (node.rank === king) node.broadcast(vote, { bit });
    },
    obey: assign(({ context: { node, bit, isFirm, king } }) => {
      const order = [...node.heard(vote)].find(({ from }) => from === king);
      return { bit: isFirm ? bit : Number(order?.bit === 1), king: king + 1 };
    }),
  },
  initial: 'voting',
  states: {
    voting: { entry: 'vote', on: { round: { target: 'ruling', actions: 'takeMajority' } } },
    ruling: { entry: 'rule', on: { round: { target: 'ruled', actions: 'obey' } } },
    ruled: { always: [{ guard: 'allHaveRuled', target: 'decided' }, { target: 'voting' }] },
    decided: { type: 'final' },
  },
  output: ({ context }) => context.bit,
});
