import { limits, marksOn, type Problem, spaceOf } from '@roundtable/metrics';
import { UsageError } from './failure.js';
import { counted } from './terminal/wording.js';

/** The distances among one set of places, with rows and columns in the order of the clients. */
export function squareMatrixOf({ clients, sites, distances }: Problem): Float64Array {
  const n = clients.ids.length;
  if (distances.kind === 'matrix' && sites.ids.length === n) return distances.values;
  const places = new Map(clients.ids.map((id, place) => [id, place]));
  const placeOfSite = sites.ids.map((id) => places.get(id) ?? -1);
  if (sites.ids.length !== n || placeOfSite.includes(-1)) {
    throw new UsageError(
      `A metric is over one set of places, but the input's ${counted(n, 'client')} are not its ` +
        `${counted(sites.ids.length, 'site')}.`,
    );
  }
  if (n * n > limits.cells) {
    const most = Math.floor(Math.sqrt(limits.cells));
    throw new UsageError(`The check takes at most ${counted(most, 'place')}, not ${n}.`);
  }

  const space = spaceOf(distances, n, n);
  const everySite = marksOn(space.n, sites.ids.keys());
  const values = new Float64Array(n * n).fill(Infinity);
  for (let from = 0; from < n; from++) {
    // A table of trips seldom lists a place against itself.
    values[from * n + from] = 0;
    const hits = space.toSites.row(space.firstClient + from).within(everySite, Infinity);
    for (let hit = 0; hit < hits.count; hit++) {
      values[from * n + placeOfSite[hits.ranks[hit]]] = hits.distances[hit];
    }
  }
  return values;
}
