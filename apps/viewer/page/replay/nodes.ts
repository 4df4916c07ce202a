import type { TraceMessage } from '@roundtable/core';
import type { ReplayData } from '../../src/data/types.js';
import type { Plane } from '../map/plane.js';
import { subset } from '../map/view.js';
import type { Plan } from '../plan/plan.js';
import { PALETTE_SIZE } from '../theme.js';
import { type Numbers, unpack } from '../unpack.js';
import { layOut } from './layout.js';
import { stateColours } from './state-colours.js';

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
  /** The slot of the node that made the run fail. */
  readonly culprit: number | undefined;
  /** The index of the state `(crashed)`, if a node crashes. */
  readonly crashedState: number | undefined;
  readonly stateNames: readonly string[];
  readonly stateColours: readonly number[];
  nameOf(rank: number): string;
}

export function nodesOf(replay: ReplayData, { plane, plan }: Setting): Nodes {
  const ranks = unpack(replay.watched);
  const slots = new Map(Array.from(ranks, (rank, slot) => [rank, slot]));
  const crashedState = replay.states.indexOf('(crashed)');
  return {
    plane: plane ? { ...plane, ...subset(plane, ranks) } : layOut(ranks.length, replay.network),
    ranks,
    slots,
    edges: replay.network ? unpack(replay.network.edges) : [],
    culprit: slots.get(replay.failure?.node ?? -1),
    crashedState: crashedState < 0 ? undefined : crashedState,
    stateNames: replay.states,
    stateColours: stateColours(replay, PALETTE_SIZE),
    nameOf: plan?.rankName ?? String,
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
