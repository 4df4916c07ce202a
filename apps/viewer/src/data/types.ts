// What a page carries for its script. The browser code imports these types too.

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

export interface MessageData {
  readonly from: number;
  /** Null for a broadcast. */
  readonly to: number | null;
  readonly kind: string;
  readonly fields: Readonly<Record<string, number | string>>;
}

export interface RoundData {
  readonly round: number;
  readonly awake: number;
  readonly messages: number;
  readonly words: number;
  readonly traffic: Readonly<Record<string, number>>;
  readonly notes: Readonly<Record<string, number | string | boolean>>;
  readonly population: readonly number[];
  /** Flat pairs of an index into `watched` and a new state. */
  readonly changes: Packed;
  readonly sent?: readonly MessageData[] | undefined;
}

export interface ReplayData {
  readonly n: number;
  /** Whether the ranks are those of the plan, so that its places and names apply. */
  readonly followsPlan: boolean;
  readonly states: readonly string[];
  readonly watched: Packed;
  readonly rounds: readonly RoundData[];
}

export interface PageData {
  readonly places?: PlacesData | undefined;
  readonly plan?: PlanData | undefined;
  readonly replays: readonly ReplayData[];
}
