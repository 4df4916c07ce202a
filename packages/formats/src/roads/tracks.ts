// Tracks lead to the places on them, and are no short cut for anyone else.
import { type Graph, graphFromArcs } from '@roundtable/metrics';

export type Arc = [tail: number, head: number, length: number];

export interface Network {
  readonly graph: Graph;
  /** By place: where its routes start, and where routes to it end. They differ only on a track. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/**
 * Each vertex off the through roads gets a twin. The vertices themselves lead out to the roads and
 * the twins lead in from them, so a route that has left the roads cannot return to them.
 */
export function withoutShortCuts(
  roads: Iterable<Arc>,
  tracks: Iterable<Arc>,
  isOnRoad: Uint8Array,
  places: Int32Array,
): Network {
  const offRoad = new Set(places.filter((vertex) => !isOnRoad[vertex]));
  let n = isOnRoad.length;
  if (offRoad.size === 0) return { graph: graphFromArcs(n, roads), starts: places, ends: places };

  const twins = Int32Array.from(isOnRoad, (isOn, vertex) => (isOn ? vertex : n++));
  function* arcs(): Generator<Arc> {
    yield* roads;
    for (const [tail, head, length] of tracks) {
      if (!isOnRoad[tail]) yield [tail, head, length];
      if (!isOnRoad[head]) yield [twins[tail], twins[head], length];
    }
    // For routes that never reach a through road.
    for (const vertex of offRoad) yield [vertex, twins[vertex], 0];
  }
  const ends = places.map((vertex) => twins[vertex]);
  return { graph: graphFromArcs(n, arcs()), starts: places, ends };
}
