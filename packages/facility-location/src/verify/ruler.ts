/** Calls `visit` for every reachable site within `radius` of a client. */
export type Search = (
  client: number,
  radius: number,
  visit: (site: number, distance: number) => void,
) => void;

/** The verifier's own way to measure a problem. Some keep one client's row, so go client by client. */
export interface Ruler {
  /** Infinity for an unreachable pair. */
  distance(client: number, site: number): number;
  among(sites: readonly number[]): Search;
  /** How far two correct computations of this distance may lie apart. */
  doubt(distance: number): number;
  /** Every finite distance is a whole number. */
  readonly isWhole: boolean;
}
