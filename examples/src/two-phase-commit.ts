import { assign, defineProtocol, message, type Node, sleepUntil } from '@roundtable/core';

export type Decision = 'commit' | 'abort';

/** Its input is whether it is willing to commit. */
type Party = Node<boolean>;

const COORDINATOR = 0;
/** In rounds. A question and its answer take two if neither is late. */
export const TIMEOUT = 5;

const prepare = message('prepare');
const yes = message('yes');
const no = message('no');
const verdicts = { commit: message('commit'), abort: message('abort') };

const verdictFor = (node: Party): Decision | undefined =>
  (['commit', 'abort'] as const).find((decision) => node.mail(verdicts[decision]).count > 0);

function tell(node: Party, ranks: Iterable<number>, decision: Decision | undefined): void {
  if (decision) for (const rank of new Set(ranks)) node.send(rank, verdicts[decision]);
}

/**
 * Node 0 asks the others to vote, and all commit if all are willing. A participant that has voted
 * yes may no longer abort by itself. It repeats its vote until it hears the decision, so it is
 * blocked while the coordinator is down. That one never stops answering: use `until: 'quiet'`.
 */
export const twoPhaseCommit = defineProtocol({
  name: 'two-phase-commit',
  module: import.meta.url,
  size: (willing: readonly boolean[]) => willing.length,
  inputs: (willing: readonly boolean[]) => (rank) => willing[rank],
  context: (node: Party) => ({
    votedYes: false,
    decision: undefined as Decision | undefined,
    inFavour: [] as number[],
    deadline: node.round + TIMEOUT,
  }),
  durable: ['votedYes', 'decision'],
  guards: {
    leads: ({ context: { node } }) => node.rank === COORDINATOR,
    ruled: ({ context: { node, decision } }) => node.rank === COORDINATOR && decision !== undefined,
    voted: ({ context }) => context.votedYes,
    decided: ({ context }) => context.decision !== undefined,
    told: ({ context: { node } }) => verdictFor(node) !== undefined,
    agrees: ({ context: { node } }) => node.input && node.mail(prepare).count > 0,
    timeout: ({ context: { node, deadline } }) => node.round >= deadline,
  },
  actions: {
    wait: ({ context: { node, deadline } }) => sleepUntil(node, deadline),
    sleep: ({ context: { node } }) => node.sleep(),
    ask: ({ context: { node } }) => node.sendAll(prepare),
    count: assign(({ context: { node, deadline, inFavour: earlier } }) => {
      const inFavour = [...new Set([...earlier, ...node.mail(yes).from])];
      if (node.input && inFavour.length === node.n - 1) return { inFavour, decision: 'commit' };
      const isOver = !node.input || node.mail(no).count > 0 || node.round >= deadline;
      return { inFavour, decision: isOver ? 'abort' : undefined };
    }),
    announce: ({ context: { node, decision } }) => tell(node, node.neighbours, decision),
    answer: ({ context: { node, decision } }) => tell(node, node.mail(yes).from, decision),
    promise: assign({ votedYes: true, deadline: ({ context }) => context.node.round + TIMEOUT }),
    voteYes: ({ context: { node } }) => node.send(COORDINATOR, yes),
    voteNo: ({ context: { node } }) => node.send(COORDINATOR, no),
    abort: assign({ decision: 'abort' }),
    learn: assign({ decision: ({ context }) => verdictFor(context.node) }),
  },
  initial: 'starting',
  states: {
    starting: {
      always: [
        { guard: 'ruled', target: 'answering', actions: 'answer' },
        { guard: 'leads', target: 'collecting', actions: 'ask' },
        { guard: 'decided', target: 'done' },
        { guard: 'voted', target: 'uncertain' },
        { target: 'waiting' },
      ],
    },
    collecting: {
      entry: 'wait',
      always: { guard: 'decided', target: 'answering', actions: 'announce' },
      on: { round: { actions: ['count', 'wait'] } },
    },
    answering: { entry: 'sleep', on: { round: { actions: ['answer', 'sleep'] } } },
    waiting: {
      entry: 'wait',
      on: {
        round: [
          { guard: 'agrees', target: 'uncertain' },
          { target: 'done', actions: ['abort', 'voteNo'] },
        ],
      },
    },
    uncertain: {
      entry: ['promise', 'voteYes', 'wait'],
      on: {
        round: [
          { guard: 'told', target: 'done', actions: 'learn' },
          { guard: 'timeout', target: 'uncertain', reenter: true },
          { actions: 'wait' },
        ],
      },
    },
    done: { type: 'final' },
  },
  output: ({ context }) => context.decision,
});
