// Tracks lead to the places on them, and are no short cut for anyone else.
import { type Graph, graphFromArcs } from '@roundtable/metrics';

export type Arc = [tail: number, head: number, length: number];

export interface Network {
  readonly graph: Graph;
  /** By place: where its routes start, and where routes to it end. They differ only on a track. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

export function withoutShortCuts(
  roads: Iterable<Arc>,
  allTracks: Iterable<Arc>,
  isOnRoad: Uint8Array,
  places: Int32Array,
): Network {
  const offRoad = new Set(places.filter((vertex) => !isOnRoad[vertex]));
  const { tracks, leadThrough } = tracksTo(offRoad, allTracks, isOnRoad);
  let n = isOnRoad.length;
  // Each vertex off the through roads gets a twin. The vertices themselves lead out to the roads
  // and the twins lead in from them, so a route that has left the roads cannot return to them.
  const twins = Int32Array.from(isOnRoad, (isOn, vertex) => (isOn || !leadThrough ? vertex : n++));
  function* arcs(): Generator<Arc> {
    yield* roads;
    if (!leadThrough) return yield* tracks;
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

/** The tracks that connect to these vertices, and whether any lead from one road to another. */
function tracksTo(
  vertices: ReadonlySet<number>,
  allTracks: Iterable<Arc>,
  isOnRoad: Uint8Array,
): { tracks: Set<Arc>; leadThrough: boolean } {
  const arcsAt = new Map<number, Arc[]>();
  for (const arc of vertices.size > 0 ? allTracks : []) {
    for (const end of [arc[0], arc[1]]) arcsAt.set(end, [...(arcsAt.get(end) ?? []), arc]);
  }
  const tracks = new Set<Arc>();
  let leadThrough = false;
  for (const vertex of vertices) {
    // A set is also the queue of its own search.
    const reached = new Set([vertex]);
    let junctions = 0;
    for (const at of reached) {
      if (isOnRoad[at]) junctions++;
      for (const arc of isOnRoad[at] ? [] : (arcsAt.get(at) ?? [])) {
        if (!tracks.has(arc)) reached.add(arc[0]).add(arc[1]);
        tracks.add(arc);
      }
    }
    leadThrough ||= junctions > 1;
  }
  return { tracks, leadThrough };
}
