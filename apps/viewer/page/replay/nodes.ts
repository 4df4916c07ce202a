import type { TraceMessage, TraceValue } from '@roundtable/core';
import type { ReplayData } from '../../src/data/types.js';
import type { Plane } from '../map/plane.js';
import { subset } from '../map/view.js';
import type { Plan } from '../plan/plan.js';
import { PALETTE_SIZE, RED } from '../theme.js';
import { type Numbers, unpack } from '../unpack.js';
import { type Badge, badgesOf } from './badges.js';

/** What the rest of the page knows about the nodes, if anything. */
export interface Setting {
  readonly plane?: Plane | undefined;
  readonly plan?: Plan | undefined;
}

/** The watched nodes. A slot is an index into `ranks`, and into the plane. */
export interface Nodes {
  readonly plane: Omit<Plane, 'separates'>;
  readonly ranks: Numbers;
  readonly slots: ReadonlyMap<number, number>;
  /** Flat pairs of slots. Empty on the clique. */
  readonly edges: Numbers;
  /** One for each edge, if the links have them. */
  readonly lengths: Numbers | undefined;
  /** Whether an edge leads only from its first slot to its second. */
  readonly isDirected: boolean;
  /** The slot of the node that made the run fail. */
  readonly culprit: number | undefined;
  /** The index of the state `(crashed)`, if a node crashes. */
  readonly crashedState: number | undefined;
  readonly stateNames: readonly string[];
  readonly stateColours: readonly number[];
  /** How an output is shown on its node, if it is. */
  badgeOf(output: TraceValue | undefined): Badge | undefined;
  nameOf(rank: number): string;
}

export function nodesOf(replay: ReplayData, { plane, plan }: Setting): Nodes {
  const ranks = unpack(replay.watched);
  const slots = new Map(Array.from(ranks, (rank, slot) => [rank, slot]));
  const crashedState = replay.states.indexOf('(crashed)');
  const places = replay.cells ? unpack(replay.cells) : ranks;
  const nameOf = plan?.rankName ?? String;
  const nameOfCell = (rank: number): string => {
    const slot = slots.get(rank);
    return slot === undefined ? `Cell ${rank}` : `Cell at ${nameOf(places[slot])}`;
  };
  return {
    plane: plane ? { ...plane, ...subset(plane, places) } : layOut(ranks.length, replay.network),
    ranks,
    slots,
    edges: replay.network ? unpack(replay.network.edges) : [],
    lengths: replay.network?.lengths && unpack(replay.network.lengths),
    isDirected: replay.network?.directed === true,
    culprit: slots.get(replay.failure?.node ?? -1),
    crashedState: crashedState < 0 ? undefined : crashedState,
    stateNames: replay.states,
    stateColours: stateColours(replay, PALETTE_SIZE),
    // A plan's map has the nodes' answers already.
    badgeOf: plan ? () => undefined : badgesOf(replay.rounds),
    nameOf: replay.cells ? nameOfCell : nameOf,
  };
}

/** All the messages, or with a rank, those it sends or receives. */
export function messagesOf(
  sent: readonly TraceMessage[],
  rank: number | undefined,
): readonly TraceMessage[] {
  if (rank === undefined) return sent;
  return sent.filter(({ from, to }) => from === rank || to === rank || to === null);
}

const LARGEST_RING = 128;
const GRID_ASPECT = 1.5;
/** In pixels, for a node and the output beside it. */
const LABEL_ROOM = 40;

/** Positions for nodes without places: the network's, or in rank order on a ring or in rows. */
function layOut(count: number, network: ReplayData['network']): Plane {
  const along = (position: (node: number) => number): Float64Array =>
    new Float64Array(count).map((_, node) => position(node));
  const spans = { defaultSpan: 1, contextSpan: 0, margin: count <= LARGEST_RING ? LABEL_ROOM : 0 };
  if (network) {
    const [x, y] = [network.x, network.y].map((axis) => Float64Array.from(unpack(axis)));
    return { ...spans, x, y };
  }
  if (count <= LARGEST_RING) {
    const angle = (node: number): number => (2 * Math.PI * node) / count;
    const x = along((node) => Math.sin(angle(node)));
    return { ...spans, x, y: along((node) => -Math.cos(angle(node))) };
  }
  const columns = Math.ceil(Math.sqrt(count * GRID_ASPECT));
  const x = along((node) => node % columns);
  return { ...spans, x, y: along((node) => Math.floor(node / columns)) };
}

/**
 * A colour for each state, fixed for the whole run. A protocol may have more states than there
 * are colours, so a colour is shared by states that are least often seen together.
 */
function stateColours({ states, rounds }: ReplayData, colourCount: number): number[] {
  const present = rounds.map(({ population }) =>
    population.flatMap((count, state) => (count > 0 ? [state] : [])),
  );
  const colours: number[] = [];
  for (let state = 0; state < states.length; state++) {
    const clashes = new Array<number>(colourCount).fill(0);
    // No live state should look like a crash.
    if (states.includes('(crashed)'))
      clashes[RED] = states[state] === '(crashed)' ? -Infinity : Infinity;
    // Among colours that never clash, the least used wins.
    for (const colour of colours) clashes[colour] += 1 / states.length;
    for (const together of present) {
      if (!together.includes(state)) continue;
      for (const other of together) if (other < state) clashes[colours[other]] += 1;
    }
    colours.push(clashes.indexOf(Math.min(...clashes)));
  }
  return colours;
}
