// What a page carries for its script. The browser code imports these types too.
import type { Trace, TraceRound } from '@roundtable/core';

export const arrayTypes = {
  u8: Uint8Array,
  u16: Uint16Array,
  u32: Uint32Array,
  f32: Float32Array,
  f64: Float64Array,
} as const;

/** The bytes of a typed array. */
export interface Packed {
  readonly type: keyof typeof arrayTypes;
  readonly base64: string;
}

/** Ids, or only their count when they are the row numbers. */
export type Ids = readonly string[] | number;

/** A position for each rank: the sites, then the clients unless they are the same points. */
export interface PlacesData {
  readonly geographic: boolean;
  /** Longitude, or the horizontal coordinate in multiples of `unit`. */
  readonly x: Packed;
  /** Latitude, or the vertical coordinate in multiples of `unit`. */
  readonly y: Packed;
  readonly unit: number;
}

export interface PlanData {
  /** Follows a distance: ` km`, or nothing. */
  readonly distanceSuffix: string;
  /** The rank of client 0. */
  readonly firstClient: number;
  readonly clients: {
    readonly ids: Ids;
    readonly demand: Packed;
    readonly distance: Packed;
    /** An index into `open`. */
    readonly site: Packed;
  };
  /** Absent when they are the clients' ids. */
  readonly siteIds?: Ids | undefined;
  readonly open: {
    readonly rank: Packed;
    readonly clients: Packed;
    readonly demand: Packed;
    readonly meanDistance: Packed;
    readonly longestDistance: Packed;
    readonly openingCost: Packed;
    readonly connectionCost: Packed;
  };
}

export interface RoundData extends Omit<TraceRound, 'changes'> {
  /** Flat pairs of an index into `watched` and a new state. */
  readonly changes: Packed;
}

export interface ReplayData {
  readonly n: number;
  /** Whether the ranks are those of the plan, so that its places and names apply. */
  readonly followsPlan: boolean;
  readonly states: readonly string[];
  readonly watched: Packed;
  readonly rounds: readonly RoundData[];
  /** For each state, the boxes of the statechart that it lights. */
  readonly boxesOf: readonly (readonly number[])[];
  /** Positions for the watched nodes, and flat pairs of indexes into them. */
  readonly network?: Readonly<Record<'x' | 'y' | 'edges', Packed>> | undefined;
  /** NaN stands for a node without a value. */
  readonly samples: readonly { name: string; round: number; values: Packed }[];
  readonly failure?: Trace['failure'];
}

export interface PageData {
  readonly places?: PlacesData | undefined;
  readonly plan?: PlanData | undefined;
  readonly replays: readonly ReplayData[];
}
