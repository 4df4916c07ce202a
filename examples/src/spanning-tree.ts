import {
  assign,
  defineProtocol,
  markLinks,
  message,
  type Node,
  sleepUntil,
} from '@roundtable/core';

/** Its lower end is `u`. */
type Link = Readonly<Record<'u' | 'v' | 'length', number>>;

const hello = message('hello', ['fragment']);
const lightest = message('lightest', ['u', 'v', 'length']);
const join = message('join');
const rename = message('rename', ['fragment']);

/** Ties go by the ends. Without one order for all, fragments could choose a cycle. */
const lightestOf = (links: readonly Link[]): Link | undefined =>
  links.toSorted((a, b) => a.length - b.length || a.u - b.u || a.v - b.v)[0];

/** The links to neighbours that have just named another fragment. */
function linksOutOf(node: Node, fragment: number): Link[] {
  const strangers = [...node.mail(hello)].filter((greeting) => greeting.fragment !== fragment);
  return strangers.map(({ from }) => ({
    u: Math.min(node.rank, from),
    v: Math.max(node.rank, from),
    length: node.lengths?.[node.neighbours.indexOf(from)] ?? 1,
  }));
}

/** The far end of a link, if the node is at its near end. */
const across = ({ rank }: Node, link: Link | undefined): number[] =>
  link?.u === rank ? [link.v] : link?.v === rank ? [link.u] : [];

/**
 * The minimum spanning forest of an undirected network, by Gallager, Humblet and Spira's method in lockstep. In
 * each phase a fragment floods its tree to agree on the lightest link that leaves it, joins the
 * fragment there, and floods again to agree on a name. A flood is over within n rounds. A node ends
 * with its neighbours in the forest.
 */
export const spanningTree = defineProtocol({
  name: 'spanning-tree',
  module: import.meta.url,
  context: (node: Node) => ({
    fragment: node.rank,
    tree: [] as number[],
    best: undefined as Link | undefined,
    deadline: 0,
  }),
  guards: {
    lighter: ({ context: { node, best } }) =>
      lightestOf([...(best ? [best] : []), ...node.mail(lightest)]) !== best,
    lower: ({ context: { node, fragment } }) => Math.min(...node.mail(rename).fragment) < fragment,
    timeout: ({ context: { node, deadline } }) => node.round >= deadline,
    whole: ({ context }) => context.best === undefined,
  },
  actions: {
    setTimer: assign({ deadline: ({ context: { node } }) => node.round + node.n }),
    wait: ({ context: { node, deadline } }) => sleepUntil(node, deadline),
    greet: ({ context: { node, fragment } }) => node.sendAll(hello, { fragment }),
    look: assign({ best: ({ context }) => lightestOf(linksOutOf(context.node, context.fragment)) }),
    takeLink: assign({ best: ({ context }) => lightestOf([...context.node.mail(lightest)]) }),
    takeName: assign({
      fragment: ({ context }) => Math.min(...context.node.mail(rename).fragment),
    }),
    floodLink: ({ context: { node, tree, best } }) => {
      if (best) for (const rank of tree) node.send(rank, lightest, best);
    },
    floodName: ({ context: { node, tree, fragment } }) => {
      for (const rank of tree) node.send(rank, rename, { fragment });
    },
    invite: ({ context: { node, best } }) => {
      for (const rank of across(node, best)) node.send(rank, join);
    },
    grow: assign(({ context: { node, tree, best } }) => ({
      tree: [...new Set([...tree, ...across(node, best), ...node.mail(join).from])],
    })),
    mark: ({ context: { node, tree } }) => markLinks(node, tree),
  },
  initial: 'greeting',
  states: {
    greeting: {
      entry: 'greet',
      on: { round: { target: 'searching', actions: ['look', 'floodLink'] } },
    },
    searching: {
      entry: ['setTimer', 'wait'],
      on: {
        round: [
          { guard: 'lighter', actions: ['takeLink', 'floodLink', 'wait'] },
          { guard: 'timeout', target: 'joining' },
          { actions: 'wait' },
        ],
      },
    },
    joining: {
      entry: 'invite',
      always: { guard: 'whole', target: 'spanned' },
      on: { round: { target: 'renaming', actions: ['grow', 'mark', 'floodName'] } },
    },
    renaming: {
      entry: ['setTimer', 'wait'],
      on: {
        round: [
          { guard: 'lower', actions: ['takeName', 'floodName', 'wait'] },
          { guard: 'timeout', target: 'greeting' },
          { actions: 'wait' },
        ],
      },
    },
    spanned: { type: 'final' },
  },
  output: ({ context: { tree } }) => tree.toSorted((a, b) => a - b),
});
