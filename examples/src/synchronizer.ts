import { assign, defineProtocol, markLinks, message, type Node } from '@roundtable/core';

/** What a neighbour said in one of its pulses. */
interface Word {
  readonly from: number;
  readonly pulse: number;
  readonly isWave: boolean;
}

const wave = message('wave', ['pulse']);
const idle = message('idle', ['pulse']);

const wordsFor = (node: Node): Word[] =>
  [wave, idle].flatMap((kind) =>
    Array.from(node.mail(kind), ({ from, pulse }) => ({ from, pulse, isWave: kind === wave })),
  );

/** The neighbours that sent the wave in this pulse. */
const parentsIn = (heard: readonly Word[], pulse: number): number[] =>
  heard.filter((word) => word.isWave && word.pulse === pulse).map(({ from }) => from);

/**
 * Hops from node 0, however late or often messages arrive. Plain flooding would count the quickest
 * path, and not the shortest. Here Awerbuch's synchronizer α puts pulses in place of rounds: in
 * each a node tells every neighbour something, and it begins the next once all have told it.
 */
export const synchronizedBfs = defineProtocol({
  name: 'synchronized-bfs',
  module: import.meta.url,
  context: () => ({ pulse: 0, hops: Infinity, heard: [] as Word[] }),
  guards: {
    isRoot: ({ context: { node } }) => node.rank === 0,
    misses: ({ context: { node, heard, pulse } }) =>
      node.neighbours.some(
        (rank) => !heard.some((word) => word.from === rank && word.pulse === pulse),
      ),
    hasWave: ({ context: { heard, pulse } }) => parentsIn(heard, pulse).length > 0,
    isLast: ({ context: { node, pulse } }) => pulse === node.n - 1,
  },
  actions: {
    // A neighbour may be a pulse ahead, and what it says then must keep.
    listen: assign(({ context: { node, heard, pulse } }) => ({
      heard: [...heard, ...wordsFor(node)].filter((word) => word.pulse >= pulse),
    })),
    advance: assign({ pulse: ({ context }) => context.pulse + 1 }),
    markParent: ({ context: { node, heard, pulse } }) =>
      markLinks(node, [Math.min(...parentsIn(heard, pulse))]),
    sendIdle: ({ context: { node, pulse } }) => node.sendAll(idle, { pulse }),
    sendWave: ({ context: { node, pulse } }) => node.sendAll(wave, { pulse }),
  },
  initial: 'starting',
  states: {
    // A node that begins late already has mail.
    starting: { entry: 'listen', always: 'pulsing' },
    pulsing: {
      always: [
        { guard: 'isRoot', target: 'reached' },
        { guard: 'isLast', target: 'unreached' },
        { target: 'waiting', actions: 'sendIdle' },
      ],
    },
    waiting: { on: { round: { target: 'checking', actions: 'listen' } } },
    checking: {
      always: [
        { guard: 'misses', target: 'waiting' },
        { guard: 'hasWave', target: 'reached', actions: ['markParent', 'advance'] },
        { target: 'pulsing', actions: 'advance' },
      ],
    },
    reached: {
      type: 'final',
      entry: [assign({ hops: ({ context }) => context.pulse }), 'sendWave'],
    },
    unreached: { type: 'final' },
  },
  output: ({ context }) => context.hops,
});
