import { marksOn } from './metric.js';
import type { GraphDistances, PointDistances, Suppliers } from './problem.js';
import { spaceOf } from './space.js';

/** Each site's nearest supplier. In `legs` the suppliers stand in the place of the clients. */
export function nearestSuppliers(
  ids: readonly string[],
  legs: (PointDistances & { sites: Float64Array }) | (GraphDistances & { sites: Int32Array }),
): Suppliers {
  const isOfPoints = legs.kind === 'points';
  const sites = legs.sites.length / (isOfPoints ? legs.dimension : 1);
  const { n, firstClient, toClients } = spaceOf(legs, ids.length, sites);
  const marks = marksOn(
    n,
    ids.map((_, supplier) => firstClient + supplier),
  );
  const nearest = new Int32Array(sites).fill(-1);
  const distances = new Float64Array(sites).fill(Infinity);
  for (let site = 0; site < sites; site++) {
    const match = toClients.row(site).nearest(marks);
    if (!match || match.distance === Infinity) continue;
    nearest[site] = match.rank - firstClient;
    distances[site] = match.distance;
  }
  const isDrawable = isOfPoints && legs.dimension === 2;
  return { ids, nearest, distances, ...(isDrawable && { positions: legs.clients }) };
}
