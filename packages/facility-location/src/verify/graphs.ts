import type { GraphDistances } from '@roundtable/metrics';
import type { Ruler } from './ruler.js';
import { areWhole, tableRuler } from './tables.js';

/** Columns for this many pairs are kept, if the sites are few enough to be worth a search each. */
const MOST_PAIRS = 50_000_000;
const CLIENTS_PER_SITE = 4;

export function graphRuler({ graph, ...places }: GraphDistances): Ruler {
  const clients = places.clients ?? Int32Array.from({ length: graph.n }, (_, vertex) => vertex);
  const sites = places.sites ?? clients;
  const outward = new Flood(graph, false);
  const inward = new Flood(graph, true);
  const columns = new Map<number, Float64Array>();
  const distance = (client: number, site: number): number =>
    columns.get(site)?.[client] ?? outward.from(clients[client]).distanceTo(sites[site]);

  const among: Ruler['among'] = (chosen) => {
    const fresh = chosen.filter((site) => !columns.has(site));
    const fits = (columns.size + fresh.length) * clients.length <= MOST_PAIRS;
    if (fits && chosen.length * CLIENTS_PER_SITE <= clients.length) {
      for (const site of fresh) {
        inward.from(sites[site]);
        columns.set(
          site,
          Float64Array.from(clients, (vertex) => inward.distanceTo(vertex)),
        );
      }
      return (client, radius, visit) => {
        for (const site of chosen) {
          const found = distance(client, site);
          if (found <= radius && found < Infinity) visit(site, found);
        }
      };
    }
    const sitesAt = new Map<number, number[]>();
    for (const site of chosen)
      sitesAt.set(sites[site], [...(sitesAt.get(sites[site]) ?? []), site]);
    return (client, radius, visit) => {
      for (const vertex of outward.from(clients[client]).within(radius)) {
        for (const site of sitesAt.get(vertex) ?? []) visit(site, outward.distanceTo(vertex));
      }
    };
  };

  const isWhole = !graph.lengths || areWhole(graph.lengths);
  // A path summed from its other end can differ in the last digits.
  return {
    ...tableRuler({ distance, among, isWhole }, sites.length),
    doubt: (length) => 1e-12 * length,
  };
}

/** Dijkstra's algorithm, which goes only as far as it is asked to and can be asked for more. */
class Flood {
  /** Each vertex's arcs form a linked list. */
  readonly #last: Int32Array;
  readonly #previous: Int32Array;
  readonly #heads: Int32Array;
  readonly #lengths: Float64Array | undefined;
  readonly #distances: Float64Array;
  /** A heap of vertices from index 1, and each vertex's index in it: 0 if it is not there. */
  readonly #heap: number[] = [-1];
  readonly #slots: Int32Array;
  #settled: number[] = [];
  #source = -1;

  constructor({ n, offsets, targets, lengths }: GraphDistances['graph'], isBackward: boolean) {
    this.#last = new Int32Array(n).fill(-1);
    this.#previous = new Int32Array(targets.length);
    this.#heads = new Int32Array(targets.length);
    this.#lengths = lengths;
    this.#distances = new Float64Array(n).fill(Infinity);
    this.#slots = new Int32Array(n);
    for (let vertex = 0; vertex < n; vertex++) {
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
        const tail = isBackward ? targets[arc] : vertex;
        this.#heads[arc] = isBackward ? vertex : targets[arc];
        this.#previous[arc] = this.#last[tail];
        this.#last[tail] = arc;
      }
    }
  }

  from(source: number): this {
    if (source === this.#source) return this;
    for (const vertex of this.#settled.concat(this.#heap.splice(1))) {
      this.#distances[vertex] = Infinity;
      this.#slots[vertex] = 0;
    }
    this.#settled = [];
    this.#source = source;
    this.#lower(source, 0);
    return this;
  }

  distanceTo(vertex: number): number {
    const distances = this.#distances;
    while (this.#heap.length > 1 && distances[this.#heap[1]] < distances[vertex]) this.#settle();
    return distances[vertex];
  }

  within(radius: number): number[] {
    while (this.#heap.length > 1 && this.#distances[this.#heap[1]] <= radius) this.#settle();
    return this.#settled.filter((vertex) => this.#distances[vertex] <= radius);
  }

  #settle(): void {
    const heap = this.#heap;
    const distances = this.#distances;
    const nearest = heap[1];
    const moved = heap.pop() as number;
    let slot = 1;
    for (let below = 2; below < heap.length; below = 2 * slot) {
      if (below + 1 < heap.length && distances[heap[below + 1]] < distances[heap[below]]) below++;
      if (distances[heap[below]] >= distances[moved]) break;
      this.#put(heap[below], slot);
      slot = below;
    }
    if (heap.length > 1) this.#put(moved, slot);
    this.#slots[nearest] = 0;
    this.#settled.push(nearest);
    for (let arc = this.#last[nearest]; arc >= 0; arc = this.#previous[arc]) {
      const path = distances[nearest] + (this.#lengths?.[arc] ?? 1);
      if (path < distances[this.#heads[arc]]) this.#lower(this.#heads[arc], path);
    }
  }

  #lower(vertex: number, distance: number): void {
    this.#distances[vertex] = distance;
    let slot = this.#slots[vertex] || this.#heap.push(vertex) - 1;
    for (; slot > 1 && this.#distances[this.#heap[slot >> 1]] > distance; slot >>= 1) {
      this.#put(this.#heap[slot >> 1], slot);
    }
    this.#put(vertex, slot);
  }

  #put(vertex: number, slot: number): void {
    this.#heap[slot] = vertex;
    this.#slots[vertex] = slot;
  }
}
