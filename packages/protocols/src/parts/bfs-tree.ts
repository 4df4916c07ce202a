import {
  assign,
  defineProtocol,
  message,
  type Node,
  type Protocol,
  sleepUntil,
} from '@roundtable/core';

/** A node's place in a breadth-first tree. */
export interface TreePlace {
  /** The lowest neighbour that is nearer to the root. Undefined at the root. */
  readonly parent: number | undefined;
  readonly children: readonly number[];
  /** Hops from the root. Infinity where the root cannot be reached. */
  readonly depth: number;
  /** The greatest depth in the tree. */
  readonly height: number;
}

const wave = message('bfs.wave', ['parent']);
const echo = message('bfs.echo', ['deepest']);
const verdict = message('bfs.verdict', ['height', 'end']);

/**
 * A wave goes out from the root, an echo brings the height h back, and the root names the round in
 * which all finish together: 3h + 2 rounds. The instance is the root's rank, 0 by default, and a
 * node's input is whether it is the root. Nodes that the wave never reaches sleep on.
 */
export const bfsTree: Protocol<number | undefined, TreePlace, boolean> = defineProtocol({
  name: 'bfs-tree',
  module: import.meta.url,
  inputs: (root: number | undefined) => (rank) => rank === (root ?? 0),
  context: (_: Node<boolean>) => ({
    parent: undefined as number | undefined,
    children: [] as number[],
    depth: Infinity,
    height: 0,
    echoes: 0,
    end: 0,
  }),
  guards: {
    isRoot: ({ context }) => context.node.input,
    isReached: ({ context }) => context.node.mail(wave).count > 0,
    allEchoed: ({ context }) => context.echoes === context.children.length,
    hasVerdict: ({ context }) => context.node.mail(verdict).count > 0,
    isEnd: ({ context }) => context.node.round >= context.end,
  },
  actions: {
    sleep: ({ context }) => context.node.sleep(),
    join: assign(({ context: { node } }) => ({
      parent: node.mail(wave).from.at(0),
      depth: node.round - 1,
      height: node.round - 1,
    })),
    passWave: ({ context: { node, parent = -1 } }) => node.sendAll(wave, { parent }),
    meetChildren: assign(({ context: { node } }) => {
      const { from, parent } = node.mail(wave);
      return { children: [...from].filter((_, at) => parent[at] === node.rank) };
    }),
    takeEchoes: assign(({ context: { node, echoes, height } }) => {
      const { count, deepest } = node.mail(echo);
      return { echoes: echoes + count, height: deepest.reduce((a, b) => Math.max(a, b), height) };
    }),
    sendEcho: ({ context: { node, parent = -1, height } }) =>
      node.send(parent, echo, { deepest: height }),
    decide: assign({ end: ({ context }) => context.node.round + context.height }),
    takeVerdict: assign(({ context: { node } }) => {
      const [{ height, end }] = node.mail(verdict);
      return { height, end };
    }),
    passVerdict: ({ context: { node, children, height, end } }) => {
      for (const child of children) node.send(child, verdict, { height, end });
      sleepUntil(node, end);
    },
  },
  initial: 'starting',
  states: {
    starting: { always: [{ guard: 'isRoot', target: 'spreading' }, { target: 'unreached' }] },
    unreached: {
      entry: 'sleep',
      on: { round: [{ guard: 'isReached', target: 'spreading' }, { actions: 'sleep' }] },
    },
    spreading: { entry: ['join', 'passWave'], on: { round: 'listening' } },
    // The children's waves name their parent, and arrive two rounds after its own went out.
    listening: { on: { round: { target: 'collecting', actions: 'meetChildren' } } },
    collecting: {
      entry: 'sleep',
      always: { guard: 'allEchoed', target: 'complete' },
      on: { round: { actions: ['takeEchoes', 'sleep'] } },
    },
    complete: {
      always: [
        { guard: 'isRoot', target: 'closing', actions: 'decide' },
        { target: 'echoed', actions: 'sendEcho' },
      ],
    },
    echoed: {
      on: {
        round: [
          { guard: 'hasVerdict', target: 'closing', actions: 'takeVerdict' },
          { actions: 'sleep' },
        ],
      },
    },
    closing: {
      entry: 'passVerdict',
      always: { guard: 'isEnd', target: 'built' },
      on: { round: {} },
    },
    built: { type: 'final' },
  },
  output: ({ context: { parent, children, depth, height } }) => ({
    parent,
    children,
    depth,
    height,
  }),
});
