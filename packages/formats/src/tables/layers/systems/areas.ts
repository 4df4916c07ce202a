import type { Position } from '../shapes.js';

/** In degrees. One that crosses the date line has its east below its west. */
export type Area = readonly [west: number, south: number, east: number, north: number];

export const WORLD: Area = [-180, -90, 180, 90];

const eastward = (from: number, to: number): number => (((to - from) % 360) + 360) % 360;

export function widthOf([west, , east]: Area): number {
  return east < west ? east - west + 360 : east - west;
}

/** How far a position lies beyond an area, in degrees of a great circle, roughly. 0 within it. */
export function degreesOutside(area: Area, [lon, lat]: Position): number {
  const [west, south, east, north] = area;
  const isBetween = eastward(west, lon) <= widthOf(area);
  const sideways = isBetween ? 0 : Math.min(eastward(east, lon), eastward(lon, west));
  return Math.max(sideways * Math.cos((lat * Math.PI) / 180), south - lat, lat - north, 0);
}

export function describeArea([west, south, east, north]: Area): string {
  return `latitudes ${south} to ${north} and longitudes ${west} to ${east}`;
}
