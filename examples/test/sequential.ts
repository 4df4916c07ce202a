// The examples' answers, found in one loop over all nodes.
import type { Crash, TraceRound } from '@roundtable/core';
import type { Link } from '@roundtable/examples/boruvka';
import { edgesOf, type Graph, neighboursOf } from '@roundtable/metrics';

export function hops(graph: Graph): number[] {
  const found = new Map([[0, 0]]);
  for (const [v, depth] of found) {
    for (const w of neighboursOf(graph, v)) if (!found.has(w)) found.set(w, depth + 1);
  }
  return Array.from({ length: graph.n }, (_, v) => found.get(v) ?? Infinity);
}

export function parents(tree: Graph): number[] {
  const depths = hops(tree);
  return depths.map((depth, v) => neighboursOf(tree, v).find((w) => depths[w] < depth) ?? -1);
}

/** Each node's links in the forest. `edgesOf` and a stable sort break ties by the ends. */
export function kruskal(graph: Graph): Set<Link>[] {
  let component = Array.from({ length: graph.n }, (_, vertex) => vertex);
  const forest = component.map(() => new Set<Link>());
  for (const [u, v, length] of [...edgesOf(graph)].sort((a, b) => a[2] - b[2])) {
    const [kept, merged] = [component[u], component[v]];
    if (kept === merged) continue;
    component = component.map((name) => (name === merged ? kept : name));
    for (const end of [u, v]) forest[end].add({ u, v, length });
  }
  return forest;
}

/** For 257 to 512 nodes, whose colours shrink to 18, 10, 8 and then 6. */
export function coleVishkin(parentOf: readonly number[]): number[] {
  let colours = [...parentOf.keys()];
  const bitOf = (colour: number, place: number) => Math.floor(colour / 2 ** place) % 2;
  for (let step = 0; step < 4; step++) {
    colours = colours.map((own, v, all) => {
      let place = 0;
      while (parentOf[v] >= 0 && bitOf(own, place) === bitOf(all[parentOf[v]], place)) place++;
      return 2 * place + bitOf(own, place);
    });
  }
  for (const dropped of [5, 4, 3]) {
    colours = colours.map((own, v, all) => all[parentOf[v]] ?? (own === 0 ? 1 : 0));
    colours = colours.map((own, v, all) => {
      const near = all.filter((_, w) => parentOf[w] === v || parentOf[v] === w);
      return own === dropped ? Math.min(...[0, 1, 2].filter((c) => !near.includes(c))) : own;
    });
  }
  return colours;
}

export function floodSet(values: readonly number[], rounds: number, crashes: readonly Crash[]) {
  const crashOf = (rank: number) => crashes.find(({ node }) => node === rank);
  let sets = values.map((value) => [value]);
  for (let round = 1; round <= rounds; round++) {
    sets = sets.map((_, to, all) =>
      all.flatMap((set, from) => {
        const { round: last = Infinity, reaches = [] } = crashOf(from) ?? {};
        return round < last || (round === last && reaches.includes(to)) ? set : [];
      }),
    );
  }
  return sets.map((set, rank) => (crashOf(rank) ? undefined : Math.min(...set)));
}

/** The liars tell each node the parity of its rank. */
export function phaseKing(proposed: readonly number[], faults: number, liars: readonly number[]) {
  const n = proposed.length;
  const said = (bits: readonly number[], from: number, to: number) =>
    liars.includes(from) ? to % 2 : bits[from];
  let bits = proposed;
  for (let king = 0; king <= faults; king++) {
    const ones = bits.map(
      (_, to, all) => all.filter((_, from) => said(all, from, to) === 1).length,
    );
    const majority = ones.map((count) => (count > n / 2 ? 1 : 0));
    bits = majority.map((bit, to) =>
      (bit ? ones[to] : n - ones[to]) > n / 2 + faults ? bit : said(majority, king, to),
    );
  }
  return bits.map((bit, rank) => (liars.includes(rank) ? undefined : bit));
}

/** The round in which a rumour from node 0 gets to each node, over the messages that arrived. */
export function spread(n: number, rounds: readonly TraceRound[]): number[] {
  const heardIn = Array.from({ length: n }, (_, rank) => (rank === 0 ? 0 : Infinity));
  for (const { round, sent = [] } of rounds) {
    for (const { from, to, lost } of sent) {
      if (to !== null && !lost && heardIn[from] < round) heardIn[to] = Math.min(heardIn[to], round);
    }
  }
  return heardIn;
}

export function triangles(graph: Graph): number {
  const areLinked = (u: number, v: number) => neighboursOf(graph, u).includes(v);
  let count = 0;
  for (let u = 0; u < graph.n; u++) {
    for (let v = 0; v < u; v++) {
      for (let w = 0; w < v; w++)
        if (areLinked(u, v) && areLinked(v, w) && areLinked(u, w)) count++;
    }
  }
  return count;
}
