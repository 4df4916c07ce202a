/** Calls `visit` for every reachable site within `radius` of a client. */
export type Search = (
  client: number,
  radius: number,
  visit: (site: number, distance: number) => void,
) => void;

/** What a client would pay to be served, and what each unit of distance takes from that. */
export interface Bid {
  readonly client: number;
  readonly price: number;
  readonly weight: number;
}

/**
 * By site: Σ max(0, price − weight·distance) within `limit`, or anything from that up to `harmless`.
 * That may rise as `onExact` hears of loads that were summed in full.
 */
export type Loads = (
  bids: readonly Bid[],
  sites: readonly number[],
  limit: number,
  harmless: (site: number) => number,
  onExact?: (site: number, load: number) => void,
) => Float64Array;

/** The verifier's own way to measure a problem. Some keep one client's row, so go client by client. */
export interface Ruler {
  /** Infinity for an unreachable pair. */
  distance(client: number, site: number): number;
  among(sites: readonly number[]): Search;
  readonly loads: Loads;
  /** How far beyond a limit a distance can come out that, as it was written, equals it. */
  readonly overshoot: number;
  /** How far two correct computations of this distance may lie apart. */
  doubt(distance: number): number;
  /** Every finite distance is a whole number. */
  readonly isWhole: boolean;
}
