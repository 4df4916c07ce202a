import {
  assign,
  type Context,
  defineProtocol,
  message,
  type Node,
  sleepUntil,
} from '@roundtable/core';

const request = message('request', ['term']);
const vote = message('vote', ['term']);
const heartbeat = message('heartbeat', ['term']);

/** A node waits one to two times this many rounds before it stands, so that splits are rare. */
const ELECTION_TIMEOUT = 4;
const HEARTBEAT_INTERVAL = 2;

const variables = (_: Node) => ({
  term: 0,
  votedFor: undefined as number | undefined,
  /** Who has voted for this candidate. A set, since a vote may arrive twice. */
  votes: new Set<number>(),
  leader: undefined as number | undefined,
  deadline: 0,
});
type Scope = { context: Context<unknown, ReturnType<typeof variables>> };

const latestTerm = (node: Node): number =>
  Math.max(...[request, vote, heartbeat].flatMap((kind) => [...node.mail(kind).term]));

/** Who has sent a message of this kind in the node's own term. Older ones count for nothing. */
const sendersOf = (kind: typeof vote, { context: { node, term } }: Scope): number[] =>
  [...node.mail(kind)].filter((each) => each.term === term).map(({ from }) => from);

const nextDeadline = (node: Node): number =>
  node.round + Math.floor(ELECTION_TIMEOUT * (1 + node.random()));

/** A follower obeys the leader of its term, and gives its one vote to the first who asks. */
function follow(scope: Scope) {
  const { node, term, votedFor } = scope.context;
  const [leader] = sendersOf(heartbeat, scope);
  if (leader !== undefined) return { leader, deadline: nextDeadline(node) };
  const candidate = sendersOf(request, scope).find((rank) => rank === (votedFor ?? rank));
  if (candidate === undefined) return {};
  node.send(candidate, vote, { term });
  return { votedFor: candidate, deadline: nextDeadline(node) };
}

const raftWith = (name: string, durable: string[]) =>
  defineProtocol({
    name,
    module: import.meta.url,
    context: variables,
    durable,
    guards: {
      isBehind: ({ context }) => latestTerm(context.node) > context.term,
      hearsLeader: (scope) => sendersOf(heartbeat, scope).length > 0,
      hasMajority: ({ context }) => context.votes.size > context.node.n / 2,
      timedOut: ({ context }) => context.node.round >= context.deadline,
    },
    actions: {
      catchUp: assign(({ context }) => ({
        term: latestTerm(context.node),
        votedFor: undefined,
        leader: undefined,
      })),
      follow: assign(follow),
      resetTimer: assign({ deadline: ({ context }) => nextDeadline(context.node) }),
      stand: assign(({ context: { node, term } }) => {
        node.sendAll(request, { term: term + 1 });
        return {
          term: term + 1,
          votedFor: node.rank,
          votes: new Set([node.rank]),
          leader: undefined,
        };
      }),
      countVotes: assign({
        votes: (scope) => new Set([...scope.context.votes, ...sendersOf(vote, scope)]),
      }),
      beat: assign(({ context: { node, term } }) => {
        node.sendAll(heartbeat, { term });
        return { leader: node.rank, deadline: node.round + HEARTBEAT_INTERVAL };
      }),
      wait: ({ context }) => sleepUntil(context.node, context.deadline),
    },
    initial: 'starting',
    states: {
      starting: { entry: 'resetTimer', always: 'reading' },
      // Whatever its role, a node that hears of a later term becomes a follower in that term.
      reading: { always: [{ guard: 'isBehind', actions: 'catchUp' }, { target: 'follower' }] },
      follower: {
        entry: ['follow', 'wait'],
        always: { guard: 'timedOut', target: 'candidate' },
        on: { round: 'reading' },
      },
      candidate: {
        entry: ['resetTimer', 'stand', 'wait'],
        always: [
          { guard: 'hasMajority', target: 'leader' },
          { guard: 'hearsLeader', target: 'follower' },
          { guard: 'timedOut', target: 'candidate', reenter: true },
        ],
        on: {
          round: [{ guard: 'isBehind', target: 'starting' }, { actions: ['countVotes', 'wait'] }],
        },
      },
      leader: {
        entry: ['beat', 'wait'],
        always: { guard: 'timedOut', target: 'leader', reenter: true },
        on: { round: [{ guard: 'isBehind', target: 'starting' }, { actions: 'wait' }] },
      },
    },
    output: ({ context: { term, leader } }) => ({ term, leader }),
  });

/**
 * The leader election of Ongaro and Ousterhout's Raft, without the log. A node's output is its term
 * and whom it takes for that term's leader. Heartbeats never stop, so end the run with a condition.
 */
export const raft = raftWith('raft', ['term', 'votedFor']);

/** Wrong: a node that restarts can vote a second time in its term. */
export const forgetfulRaft = raftWith('forgetful-raft', ['term']);
