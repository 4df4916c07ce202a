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

/** A position, or NaN, for each rank: the sites, the clients unless they are the same, and any extras. */
export interface PlacesData {
  readonly geographic: boolean;
  /** Longitude, or the horizontal coordinate in multiples of `unit`. */
  readonly x: Packed;
  /** Latitude, or the vertical coordinate in multiples of `unit`. */
  readonly y: Packed;
  readonly unit: number;
  /** Points as above, and the first point of each line, then their count. */
  readonly roads?: Readonly<Record<'x' | 'y' | 'starts', Packed>> | undefined;
}

/** Who is served from where: a row for each trip, in the order of `tripsOf`. */
export interface ServiceData {
  /** Of each open site. */
  readonly rank: Packed;
  readonly site: Packed;
  readonly distance: Packed;
  /** `moreClients` has the client of each trip after the clients' largest. */
  readonly split?: Readonly<Record<'share' | 'moreClients', Packed>> | undefined;
}

export type RuleColumn = 'toHandle' | 'toSupply' | 'minLoad' | 'supplierRank' | 'supplierDistance';

/** Null is for what a plan lacks, so that one of these can be laid over another. */
export interface OutcomeData {
  readonly service: ServiceData;
  readonly costs: Readonly<Record<'toOpen' | 'toServe', Packed>> | null;
  /** Those of the rules' columns that the plan has, by open site. */
  readonly ruled: Readonly<Partial<Record<RuleColumn, Packed>>>;
  readonly groups: readonly string[] | null;
  readonly loads: Readonly<Record<'load' | 'capacity', Packed>> | null;
  /** `moved` has a 1 for each client that the plan serves otherwise. */
  readonly today: (ServiceData & { readonly moved: Packed }) | null;
}

export interface PlanData extends OutcomeData {
  /** Follows a distance: ` km`, or nothing. */
  readonly distanceSuffix: string;
  /** The rank of client 0. */
  readonly firstClient: number;
  readonly clientIds: Ids;
  /** Absent when they are the clients' ids. */
  readonly siteIds?: Ids | undefined;
  readonly demand: Packed;
  /** Of the ranks after the clients': the suppliers, and then the sites that stand anywhere. */
  readonly extraNames: readonly string[];
  readonly supplierCount: number;
}

export interface RoundData extends Omit<TraceRound, 'changes'> {
  /** Flat pairs of an index into `watched` and a new state. */
  readonly changes: Packed;
}

/** Positions for the watched nodes, and flat pairs of indexes into them. */
export interface NetworkData extends Readonly<Record<'x' | 'y' | 'edges', Packed>> {
  readonly lengths?: Packed | undefined;
  readonly directed?: boolean | undefined;
}

export interface ReplayData {
  readonly n: number;
  /** Whether the nodes are at the places of the plan, so that its map and names apply. */
  readonly followsPlan: boolean;
  /** Where the nodes are cells of points: by watched node, the rank of a place in its cell. */
  readonly cells?: Packed | undefined;
  readonly states: readonly string[];
  readonly watched: Packed;
  readonly rounds: readonly RoundData[];
  /** For each state, the boxes of the statechart that it lights. */
  readonly boxesOf: readonly (readonly number[])[];
  readonly network?: NetworkData | undefined;
  /** NaN stands for a node without a value. */
  readonly samples: readonly { name: string; round: number; values: Packed }[];
  readonly stableFrom?: number | undefined;
  readonly failure?: Trace['failure'];
}

export interface PageData {
  readonly places?: PlacesData | undefined;
  readonly plan?: PlanData | undefined;
  /** Of a sweep: its plans after the first. */
  readonly laterPlans?: readonly OutcomeData[] | undefined;
  readonly replays: readonly ReplayData[];
}
