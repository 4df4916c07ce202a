import {
  assign,
  type Context,
  defineProtocol,
  message,
  type Node,
  sleepUntil,
} from '@roundtable/core';

export interface PaxosInstance {
  /** By rank, what each proposer wants, and the round in which it first asks. */
  readonly proposals: readonly { readonly value: number; readonly round: number }[];
  /** The acceptors have the ranks after the proposers'. */
  readonly acceptors: number;
}

interface Role {
  /** Undefined for an acceptor. */
  readonly proposal: PaxosInstance['proposals'][number] | undefined;
  readonly acceptors: readonly number[];
}

const prepare = message('prepare', ['ballot']);
const promise = message('promise', ['ballot', 'last', 'value']);
const accept = message('accept', ['ballot', 'value']);
const accepted = message('accepted', ['ballot']);

/** A phase takes two rounds. A proposer waits one to two times this for it, so duels end. */
const PATIENCE = 4;

const variables = (node: Node<Role>) => ({
  /** A proposer's current ballot, or the highest that an acceptor has promised. */
  ballot: 0,
  /** The value of the highest ballot that an acceptor has accepted, or a proposer has heard of. */
  vote: { ballot: 0, value: node.input.proposal?.value ?? 0 },
  /** The acceptors that have answered in this phase. A set, since answers may come twice. */
  quorum: new Set<number>(),
  deadline: node.input.proposal?.round ?? Infinity,
});
type Scope = { context: Context<Role, ReturnType<typeof variables>> };

/** An acceptor serves the highest ballot in its mail. To pass over the others is always safe. */
function answer({ context: { node, ballot, vote } }: Scope) {
  const [request] = [...node.mail(accept), ...node.mail(prepare)].sort(
    (a, b) => b.ballot - a.ballot,
  );
  if (!request || request.ballot < ballot) return {};
  if ('value' in request) {
    node.send(request.from, accepted, { ballot: request.ballot });
    return {
      ballot: request.ballot,
      vote: { ballot: request.ballot, value: Number(request.value) },
    };
  }
  node.send(request.from, promise, {
    ballot: request.ballot,
    last: vote.ballot,
    value: vote.value,
  });
  return { ballot: request.ballot };
}

function takePromises({ context: { node, ballot, vote, quorum } }: Scope) {
  const promises = [...node.mail(promise)].filter((each) => each.ballot === ballot);
  const votes = promises.map(({ last, value }) => ({ ballot: last, value }));
  return {
    quorum: new Set([...quorum, ...promises.map(({ from }) => from)]),
    vote: votes.reduce((a, b) => (b.ballot > a.ballot ? b : a), vote),
  };
}

function takeAcceptances({ context: { node, ballot, quorum } }: Scope) {
  const answers = [...node.mail(accepted)].filter((each) => each.ballot === ballot);
  return { quorum: new Set([...quorum, ...answers.map(({ from }) => from)]) };
}

const paxosWith = (name: string, durable: string[]) =>
  defineProtocol({
    name,
    module: import.meta.url,
    size: ({ proposals, acceptors }: PaxosInstance) => proposals.length + acceptors,
    inputs: ({ proposals, acceptors: length }: PaxosInstance) => {
      const acceptors = Array.from({ length }, (_, at) => proposals.length + at);
      return (rank): Role => ({ proposal: proposals[rank], acceptors });
    },
    context: (node: Node<Role>) => ({
      ...variables(node),
      chosen: undefined as number | undefined,
    }),
    durable,
    guards: {
      isAcceptor: ({ context }) => !context.node.input.proposal,
      hasQuorum: ({ context }) => context.quorum.size > context.node.input.acceptors.length / 2,
      timedOut: ({ context }) => context.node.round >= context.deadline,
    },
    actions: {
      answer: assign(answer),
      takePromises: assign(takePromises),
      takeAcceptances: assign(takeAcceptances),
      // No two proposers share a ballot, and none uses one twice, even after a restart.
      newBallot: assign({ ballot: ({ context: { node } }) => node.round * node.n + node.rank }),
      beginPhase: assign(({ context: { node } }) => ({
        quorum: new Set<number>(),
        deadline: node.round + Math.floor(PATIENCE * (1 + node.random())),
      })),
      sendPrepare: ({ context: { node, ballot } }) => {
        for (const to of node.input.acceptors) node.send(to, prepare, { ballot });
      },
      sendAccept: ({ context: { node, ballot, vote } }) => {
        for (const to of node.input.acceptors) node.send(to, accept, { ballot, value: vote.value });
      },
      choose: assign({ chosen: ({ context }) => context.vote.value }),
      wait: ({ context }) => sleepUntil(context.node, context.deadline),
    },
    initial: 'idle',
    states: {
      idle: {
        entry: 'wait',
        always: [
          { guard: 'isAcceptor', target: 'acceptor' },
          { guard: 'timedOut', target: 'preparing' },
        ],
        on: { round: { actions: 'wait' } },
      },
      acceptor: { entry: ['answer', 'wait'], on: { round: { actions: ['answer', 'wait'] } } },
      preparing: {
        entry: ['newBallot', 'beginPhase', 'sendPrepare', 'wait'],
        always: [
          { guard: 'hasQuorum', target: 'proposing' },
          { guard: 'timedOut', target: 'idle' },
        ],
        on: { round: { actions: ['takePromises', 'wait'] } },
      },
      proposing: {
        entry: ['beginPhase', 'sendAccept', 'wait'],
        always: [
          { guard: 'hasQuorum', target: 'chosen' },
          { guard: 'timedOut', target: 'idle' },
        ],
        on: { round: { actions: ['takeAcceptances', 'wait'] } },
      },
      chosen: { type: 'final', entry: 'choose' },
    },
    output: ({ context }) => context.chosen,
  });

/**
 * Lamport's single-decree Paxos. A proposer's output is the value that it learns was chosen.
 * Acceptors never finish, so run it with `until: 'quiet'`.
 */
export const paxos = paxosWith('paxos', ['ballot', 'vote']);

/** Wrong: an acceptor that restarts keeps its vote, but forgets what it has promised. */
export const forgetfulPaxos = paxosWith('forgetful-paxos', ['vote']);
