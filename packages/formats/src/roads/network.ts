// From streets and the places on them to the graph that the solver searches.
import { type Edge, graphFromArcs, reversedOf } from '@roundtable/metrics';
import { throughNodes } from './connection.js';
import type { Snap } from './snap.js';
import type { Streets } from './streets.js';
import { type Arc, type Network, withoutShortCuts } from './tracks.js';

/** A vertex goes if that adds at most this many arcs: every search then has less to do. */
const MOST_ADDED = 4;
/** Thinning ends with a round that takes less than this share of the vertices. */
const LEAST_GAIN = 0.03;

/**
 * Cuts the segments at the places. `weigh` turns kilometres at a speed into the measure. Where
 * people travel from the sites, every arc is turned round, since the solver searches toward them.
 */
export function networkOf(
  streets: Streets,
  segments: Int32Array,
  lengths: Float64Array,
  snaps: readonly Snap[],
  weigh: (km: number, speed: number) => number,
  isFromSites: boolean,
): Network {
  const { from, to, passages } = streets;
  const vertices = new Int32Array(snaps.length);
  const cuts = new Map<number, { along: number; vertex: number }[]>();
  let n = streets.xs.length;
  for (const place of [...snaps.keys()].sort((a, b) => snaps[a].along - snaps[b].along)) {
    const { segment, along } = snaps[place];
    // A cut a hair from a node would send a place there round the block of a one-way street.
    const isAt = (other: number): boolean => Math.abs(along - other) * lengths[segment] < 1e-5;
    if (isAt(0) || isAt(1)) {
      vertices[place] = along < 0.5 ? from[segment] : to[segment];
      continue;
    }
    const own = cuts.get(segment) ?? [];
    if (own.length === 0 || !isAt(own[own.length - 1].along)) own.push({ along, vertex: n++ });
    vertices[place] = own[own.length - 1].vertex;
    cuts.set(segment, own);
  }
  function* arcs(chosen: Int32Array): Generator<Arc> {
    for (const segment of chosen) {
      const passage = passages[segment];
      const forward = isFromSites ? passage.backward : passage.forward;
      const backward = isFromSites ? passage.forward : passage.backward;
      let start = { along: 0, vertex: from[segment] };
      for (const end of [...(cuts.get(segment) ?? []), { along: 1, vertex: to[segment] }]) {
        const km = (end.along - start.along) * lengths[segment];
        if (forward > 0) yield [start.vertex, end.vertex, weigh(km, forward)];
        if (backward > 0) yield [end.vertex, start.vertex, weigh(km, backward)];
        start = end;
      }
    }
  }
  const through = throughNodes(streets, segments, lengths);
  const isThrough = (segment: number): boolean =>
    !through ||
    (!passages[segment].isAccessOnly && through[from[segment]] + through[to[segment]] === 2);
  const roads = arcs(segments.filter(isThrough));
  const tracks = arcs(segments.filter((segment) => !isThrough(segment)));
  const isOnRoad = new Uint8Array(n).fill(1);
  if (through) isOnRoad.set(through);
  for (const [segment, own] of cuts)
    for (const { vertex } of own) isOnRoad[vertex] = Number(isThrough(segment));

  let network = withoutShortCuts(roads, tracks, isOnRoad, vertices);
  for (let before = Infinity; network.graph.n < before * (1 - LEAST_GAIN); ) {
    before = network.graph.n;
    network = thinned(network);
  }
  return network;
}

/** Replaces bends, dead ends and small junctions, no two of them adjacent, by arcs that pass them. */
function thinned({ graph, starts, ends }: Network): Network {
  const { n, offsets, targets, lengths } = graph;
  const inward = reversedOf(graph);
  const stays = new Uint8Array(n);
  for (const vertex of [...starts, ...ends]) stays[vertex] = 1;
  const hasArc = (tail: number, head: number): boolean => {
    for (let arc = offsets[tail]; arc < offsets[tail + 1]; arc++)
      if (targets[arc] === head) return true;
    return false;
  };
  const numbers = new Int32Array(n).fill(-1);
  let kept = 0;
  for (let vertex = 0; vertex < n; vertex++) {
    const [firstIn, endIn] = [inward.offsets[vertex], inward.offsets[vertex + 1]];
    const [firstOut, endOut] = [offsets[vertex], offsets[vertex + 1]];
    let added = stays[vertex] ? Infinity : firstIn - endIn + firstOut - endOut;
    for (let into = firstIn; into < endIn && added <= MOST_ADDED; into++) {
      const tail = inward.targets[into];
      for (let out = firstOut; out < endOut; out++) {
        if (tail !== targets[out] && !hasArc(tail, targets[out])) added++;
      }
    }
    if (added > MOST_ADDED) numbers[vertex] = kept++;
    else {
      for (let into = firstIn; into < endIn; into++) stays[inward.targets[into]] = 1;
      for (let out = firstOut; out < endOut; out++) stays[targets[out]] = 1;
    }
  }
  function* arcs(): Generator<Edge> {
    for (let tail = 0; tail < n; tail++) {
      if (numbers[tail] < 0) continue;
      for (let arc = offsets[tail]; arc < offsets[tail + 1]; arc++) {
        const head = targets[arc];
        const length = lengths?.[arc] ?? 1;
        if (numbers[head] >= 0) yield [numbers[tail], numbers[head], length];
        else {
          for (let on = offsets[head]; on < offsets[head + 1]; on++) {
            yield [numbers[tail], numbers[targets[on]], length + (lengths?.[on] ?? 1)];
          }
        }
      }
    }
  }
  return {
    graph: graphFromArcs(kept, arcs()),
    starts: starts.map((vertex) => numbers[vertex]),
    ends: ends.map((vertex) => numbers[vertex]),
  };
}
