// Which roads can be used: those on which one can go there and back, and those that join them.
import { type Edge, type Graph, graphFromArcs, reversedOf } from '@roundtable/metrics';
import type { Snap } from './snap.js';
import type { Streets } from './streets.js';

export interface Connection {
  /** Of the main part, and of all that joins it in either direction. */
  readonly segments: Int32Array;
  /** The main part's share of the length of all roads. In it every node can reach every other. */
  readonly share: number;
  /** By node: the km to the main part if one-way signs are ignored, and the first segment of that. */
  readonly detours: Float64Array;
  readonly leads: Int32Array;
}

export function connectionOf(streets: Streets, lengths: Float64Array): Connection {
  const { from, to } = streets;
  const all = new Int32Array(from.length).map((_, at) => at);
  const { parts, main, km } = mainPart(streets, all, lengths);

  const detours = new Float64Array(parts.length).map((_, node) =>
    parts[node] === main ? 0 : Infinity,
  );
  const leads = new Int32Array(parts.length).fill(-1);
  const outer = new Map<number, number[]>();
  for (const at of all) {
    if (parts[from[at]] === main && parts[to[at]] === main) continue;
    for (const node of [from[at], to[at]]) outer.set(node, [...(outer.get(node) ?? []), at]);
  }
  const waiting = new Set([...outer.keys()].filter((node) => parts[node] === main));
  for (const node of waiting) {
    waiting.delete(node);
    for (const at of outer.get(node) ?? []) {
      const other = from[at] + to[at] - node;
      if (detours[node] + lengths[at] >= detours[other]) continue;
      detours[other] = detours[node] + lengths[at];
      leads[other] = at;
      waiting.add(other);
    }
  }
  const share = km / lengths.reduce((a, b) => a + b, 0);
  return { segments: all.filter((at) => detours[from[at]] < Infinity), share, detours, leads };
}

/**
 * By node, 1 if it is among the through roads: those that connect both ways without a track.
 * Nothing if the difference does not arise.
 */
export function throughNodes(
  streets: Streets,
  segments: Int32Array,
  lengths: Float64Array,
): Uint8Array | undefined {
  const through = segments.filter((at) => !streets.passages[at].isAccessOnly);
  if (through.length === segments.length) return undefined;
  const { parts, main, km } = mainPart(streets, through, lengths);
  return km > 0 ? Uint8Array.from(parts, (part) => Number(part === main)) : undefined;
}

/** Of the parts in which every node can reach every other, the one with the most road. */
function mainPart(
  { xs, from, to, passages }: Streets,
  segments: Int32Array,
  lengths: Float64Array,
): { parts: Int32Array; main: number; km: number } {
  function* arcs(): Generator<Edge> {
    for (const at of segments) {
      if (passages[at].forward > 0) yield [from[at], to[at]];
      if (passages[at].backward > 0) yield [to[at], from[at]];
    }
  }
  const parts = strongParts(graphFromArcs(xs.length, arcs()));
  const sizes = new Float64Array(parts.length);
  for (const at of segments)
    if (parts[from[at]] === parts[to[at]]) sizes[parts[from[at]]] += lengths[at];
  const main = sizes.reduce((best, size, part) => (size > sizes[best] ? part : best), 0);
  return { parts, main, km: sizes[main] };
}

/**
 * A road that can be left but not reached, or the reverse, shows a gap in the map. For a place on one,
 * this opens the shortest way to the main part in both directions, and returns true.
 */
export function openWayTo(
  streets: Streets,
  { detours, leads }: Connection,
  { segment, along }: Snap,
): boolean {
  const { from, to, passages } = streets;
  const ends = [from[segment], to[segment]];
  const isAtNode = along === 0 || along === 1;
  if ((isAtNode ? [ends[along]] : ends).every((node) => leads[node] < 0)) return false;
  const way = isAtNode ? [] : [segment];
  let node = ends[isAtNode ? along : Number(detours[ends[1]] < detours[ends[0]])];
  for (; leads[node] >= 0; node = from[leads[node]] + to[leads[node]] - node) way.push(leads[node]);
  for (const at of way) {
    const { forward, backward } = passages[at];
    passages[at] = { ...passages[at], forward: forward || backward, backward: backward || forward };
  }
  return true;
}

/** Kosaraju's algorithm. A part is named after one of its vertices. */
function strongParts(graph: Graph): Int32Array {
  const search = ({ n, offsets, targets }: Graph, roots: Iterable<number>) => {
    const rootOf = new Int32Array(n).fill(-1);
    const next = offsets.slice();
    const finished: number[] = [];
    for (const root of roots) {
      if (rootOf[root] >= 0) continue;
      rootOf[root] = root;
      for (const path = [root]; path.length > 0; ) {
        const vertex = path[path.length - 1];
        if (next[vertex] === offsets[vertex + 1]) finished.push(path.pop() as number);
        else {
          const target = targets[next[vertex]++];
          if (rootOf[target] < 0) rootOf[path[path.push(target) - 1]] = root;
        }
      }
    }
    return { rootOf, finished };
  };
  const { finished } = search(graph, new Int32Array(graph.n).keys());
  return search(reversedOf(graph), finished.reverse()).rootOf;
}
