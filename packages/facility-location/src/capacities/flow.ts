import { sliver } from '../question/tolerance.js';
import type { Work } from '../work.js';
import type { Arcs, Part } from './arcs.js';

/** A reduced cost below this share of its terms is rounding, and counts as a tie. */
const NOISE = 2 ** -50;
/** Each recount shrinks the errors of the running sums by some sixteen digits. */
const RECOUNTS = 4;
const EFFORT_PER_PAUSE = 500_000;

/** The cheapest way to move load from one site to another: off one arc of a client and onto another. */
interface Edge {
  readonly to: number;
  cost: number;
  off: number;
  onto: number;
}

/**
 * The cheapest way to share the clients among given sites, by successive shortest paths. Each client
 * starts where cost plus rent is least, and overloads then flow along paths of sites. The nodes are
 * the sites in the order of `open`, one for going unserved, and a sink that takes what sites hold.
 */
export class MinCostFlow {
  /** A bound that rises to the cost, opening costs included. */
  private bound: number;
  private readonly sink: number;
  /** Without penalties, load is shed only once no path at any price leads to a site with room. */
  private mayShed: boolean;
  /** Where each client's arcs begin. Its last one leaves it unserved. */
  private readonly start: Int32Array;
  private readonly client: Int32Array;
  private readonly node: Int32Array;
  private readonly cost: Float64Array;
  private readonly flow: Float64Array;
  /** By node. Of its load, it passes `held` on to the sink, and `excess` is the rest. */
  private readonly limit: Float64Array;
  private readonly floor: Float64Array;
  private readonly rent: Float64Array;
  private readonly held: Float64Array;
  private readonly excess: Float64Array;
  private readonly used: number[][];
  private readonly edges: (Edge[] | undefined)[];
  private readonly distance: Float64Array;
  private readonly hops: Int32Array;
  private readonly previous: Int32Array;
  private readonly via: (Edge | undefined)[];
  private readonly edgeAt: Int32Array;

  /** `rents` go by site, and are a guess that only saves time. */
  constructor(
    private readonly arcs: Arcs,
    readonly open: Int32Array,
    rents?: Float64Array,
  ) {
    const { loads, model } = arcs;
    const nodes = open.length + 2;
    this.sink = nodes - 1;
    this.mayShed = model.penalties !== undefined;
    this.limit = new Float64Array(nodes).fill(Infinity);
    this.floor = new Float64Array(nodes);
    this.rent = new Float64Array(nodes);
    this.held = new Float64Array(nodes);
    this.excess = new Float64Array(nodes);
    this.distance = new Float64Array(nodes).fill(Infinity);
    this.hops = new Int32Array(nodes);
    this.previous = new Int32Array(nodes);
    this.edgeAt = new Int32Array(nodes).fill(-1);
    this.used = Array.from(this.limit, () => []);
    this.edges = Array.from(this.limit, () => undefined);
    this.via = Array.from(this.limit, () => undefined);
    this.bound = arcs.openingCost(open);
    for (const [node, site] of open.entries()) {
      this.limit[node] = model.capacity.limits[site];
      this.floor[node] = Math.min(this.limit[node], model.capacity.floors?.[site] ?? 0);
      if (!rents || (rents[site] >= 0 && this.limit[node] >= model.capacity.totalLoad)) continue;
      this.rent[node] = rents[site];
      this.bound -= rents[site] * (rents[site] < 0 ? this.floor : this.limit)[node];
    }
    this.start = new Int32Array(loads.length + 1);
    const count = this.countArcs();
    this.client = new Int32Array(count);
    this.node = new Int32Array(count);
    this.cost = new Float64Array(count);
    this.flow = new Float64Array(count);
    this.listArcs();
    this.placeClients();
    arcs.effort += 5 * count + 40 * open.length + 1000;
  }

  /** Serves all that can be served. Returns false as soon as the cost is sure to reach `cutoff`. */
  *solve(cutoff = Infinity): Work<boolean> {
    for (let pass = 0; pass <= RECOUNTS && this.bound < cutoff; pass++) {
      yield* this.balance(cutoff);
      // A tiny site that once held a huge client has lost its own digits in the running sum.
      for (let at = 0; at < this.sink; at++) {
        this.excess[at] =
          this.used[at].reduce((sum, arc) => sum + this.flow[arc], 0) - this.held[at];
      }
      if (
        this.excess.every(
          (excess, at) => at === this.sink || Math.abs(excess) <= sliver(this.held[at]),
        )
      )
        break;
      // What is still left over after some recounts has nowhere to go.
      if (this.mayShed || pass < RECOUNTS / 2) continue;
      this.mayShed = true;
      this.edges.fill(undefined);
    }
    return this.bound < cutoff;
  }

  /** Drains each overloaded site, then fills the sites that charge rent but have room. */
  private *balance(cutoff: number): Work {
    const { excess, held, sink, arcs } = this;
    let pauseAt = arcs.effort + EFFORT_PER_PAUSE;
    for (let source = 0; source <= sink; source++) {
      const isUnsettled = (): boolean =>
        source < sink
          ? excess[source] > sliver(held[source])
          : excess.some((_, at) => this.roomAt(at, sink) > 0);
      while (this.bound < cutoff && isUnsettled()) {
        const target = this.findPath(source);
        if (target < 0) break;
        this.augment(source, target);
        if (arcs.effort < pauseAt) continue;
        pauseAt = arcs.effort + EFFORT_PER_PAUSE;
        yield;
      }
    }
  }

  /** What a path from `source` may leave at this node. */
  private roomAt(at: number, source: number): number {
    const { excess, held, sink } = this;
    if (at === source) return 0;
    if (at === sink) return Infinity;
    if (excess[at] < -sliver(held[at])) return -excess[at];
    // What is too much for a tiny site may be mere rounding to a large one, though both are full.
    const isRounding =
      source < sink && excess[source] <= sliver(this.arcs.model.capacity.totalLoad);
    const room = sliver(held[at]) / 2 - excess[at];
    return isRounding && !this.hasRoom(at) && room > sliver(held[at]) / 4 ? room : 0;
  }

  private hasRoom(at: number): boolean {
    return this.limit[at] - this.held[at] > sliver(this.held[at]) / 8;
  }

  /** By site: what one more unit of capacity would save, or if negative one less of its least load. */
  rents(): Float64Array {
    const rents = new Float64Array(this.arcs.largest.length);
    for (const [node, site] of this.open.entries()) {
      const rent = this.rent[node] - this.rent[this.sink];
      rents[site] = this.floor[node] > 0 ? rent : Math.max(0, rent);
    }
    return rents;
  }

  parts(): Part[] {
    const { start, flow, node, cost, open } = this;
    const parts: Part[] = [];
    for (let at = 0; at + 1 < start.length; at++) {
      let total = 0;
      for (let arc = start[at]; arc < start[at + 1]; arc++) total += flow[arc];
      for (let arc = start[at]; arc < start[at + 1]; arc++) {
        if (flow[arc] === 0) continue;
        parts.push({ at, site: open[node[arc]] ?? -1, share: flow[arc] / total, cost: cost[arc] });
      }
    }
    this.arcs.effort += 2 * flow.length + 20 * parts.length;
    return parts;
  }

  private countArcs(): number {
    const { start, open } = this;
    const { columns, loads, largest } = this.arcs;
    for (const site of open) {
      for (let entry = columns.start[site]; entry < columns.start[site + 1]; entry++) {
        if (loads[columns.clients[entry]] <= largest[site]) start[columns.clients[entry] + 1]++;
      }
    }
    for (let at = 0; at < loads.length; at++) start[at + 1] += start[at] + 1;
    return start[loads.length];
  }

  private listArcs(): void {
    const { open, client, node, cost, arcs } = this;
    const { columns, loads, largest } = arcs;
    const next = this.start.slice();
    const add = (at: number, to: number, price: number): void => {
      client[next[at]] = at;
      node[next[at]] = to;
      cost[next[at]++] = price;
    };
    for (const [to, site] of open.entries()) {
      for (let entry = columns.start[site]; entry < columns.start[site + 1]; entry++) {
        const at = columns.clients[entry];
        if (loads[at] <= largest[site]) add(at, to, columns.costs[entry]);
      }
    }
    for (let at = 0; at < loads.length; at++) add(at, open.length, arcs.unservedCost(at));
  }

  private placeClients(): void {
    const { start, node, cost, rent, excess, held, limit, sink } = this;
    const { loads } = this.arcs;
    for (let at = 0; at < loads.length; at++) {
      let best = start[at];
      let least = Infinity;
      const hasSite = start[at + 1] - start[at] > 1;
      const end = start[at + 1] - Number(hasSite && !this.mayShed);
      for (let arc = start[at]; arc < end; arc++) {
        const price = cost[arc] + rent[node[arc]] * loads[at];
        if (price >= least) continue;
        best = arc;
        least = price;
      }
      this.bound += least;
      // A client without load never has to make room.
      this.flow[best] = loads[at] || 1;
      if (loads[at] > 0) this.used[node[best]].push(best);
      excess[node[best]] += loads[at];
    }
    for (let at = 0; at < sink; at++) {
      // Only a full site can charge rent, and only one at its floor pay a subsidy.
      const wanted = rent[at] < 0 ? 0 : excess[at];
      held[at] = rent[at] > 0 ? limit[at] : Math.min(limit[at], Math.max(this.floor[at], wanted));
      excess[at] -= held[at];
      excess[sink] -= excess[at];
    }
  }

  private edgesFrom(from: number): Edge[] {
    const { start, client, node, cost, edgeAt } = this;
    const edges: Edge[] = [];
    for (const off of this.used[from]) {
      const at = client[off];
      const perLoad = 1 / this.arcs.loads[at];
      for (let onto = start[at], end = start[at + 1] - Number(!this.mayShed); onto < end; onto++) {
        const to = node[onto];
        const step = (cost[onto] - cost[off]) * perLoad;
        if (edgeAt[to] < 0) edgeAt[to] = edges.push({ to, cost: step, off, onto }) - 1;
        const edge = edges[edgeAt[to]];
        if (step >= edge.cost) continue;
        edge.cost = step;
        edge.off = off;
        edge.onto = onto;
      }
      this.arcs.effort += start[at + 1] - start[at] + 2;
    }
    for (const { to } of edges) edgeAt[to] = -1;
    this.edges[from] = edges;
    return edges;
  }

  /**
   * Dijkstra's search for the nearest node with room. Raises the rents so that its path is free. Ties
   * go to the path of fewest sites, which by Edmonds and Karp's argument makes the flow end.
   */
  private findPath(source: number): number {
    const { distance, hops, rent, excess, held, via, sink } = this;
    const frontier = [source];
    const settled: number[] = [];
    const reach = (from: number, to: number, cost: number, edge?: Edge): void => {
      const reduced = cost + rent[to] - rent[from];
      const away =
        distance[from] +
        (reduced > NOISE * (Math.abs(rent[to]) + Math.abs(rent[from])) ? reduced : 0);
      if (away > distance[to] || (away === distance[to] && hops[from] + 1 >= hops[to])) return;
      // The client has only just come, and its direct edge from the site before is no dearer.
      if (edge && edge.off === via[from]?.onto) return;
      if (distance[to] === Infinity) frontier.push(to);
      distance[to] = away;
      hops[to] = hops[from] + 1;
      this.previous[to] = from;
      via[to] = edge;
    };
    hops[source] = 0;
    via[source] = undefined;
    distance[source] = 0;
    let target = -1;
    while (frontier.length > 0 && target < 0) {
      let nearest = 0;
      for (let at = 1; at < frontier.length; at++) {
        const lead = distance[frontier[nearest]] - distance[frontier[at]];
        if ((lead || hops[frontier[nearest]] - hops[frontier[at]]) > 0) nearest = at;
      }
      const from = frontier[nearest];
      frontier[nearest] = frontier[frontier.length - 1];
      frontier.pop();
      settled.push(from);
      this.arcs.effort += frontier.length + 10;
      if (this.roomAt(from, source) > 0) target = from;
      else if (from === sink) {
        for (let to = 0; to < sink; to++) if (held[to] > this.floor[to]) reach(from, to, 0);
      } else {
        if (this.hasRoom(from)) reach(from, sink, 0);
        const edges = this.edges[from] ?? this.edgesFrom(from);
        for (const edge of edges) reach(from, edge.to, edge.cost, edge);
        this.arcs.effort += edges.length;
      }
    }
    for (const at of target < 0 ? [] : settled) {
      rent[at] += distance[target] - distance[at];
      this.bound += excess[at] * (distance[target] - distance[at]);
    }
    for (const at of frontier) distance[at] = Infinity;
    for (const at of settled) distance[at] = Infinity;
    return target;
  }

  private augment(source: number, target: number): void {
    const { previous, via, flow, held, limit, excess, used, sink } = this;
    let amount = Math.min(source < sink ? excess[source] : Infinity, this.roomAt(target, source));
    for (let to = target; to !== source; to = previous[to]) {
      const from = previous[to];
      const edge = via[to];
      const free = to === sink ? limit[from] - held[from] : held[to] - this.floor[to];
      amount = Math.min(amount, edge ? flow[edge.off] : free);
    }
    excess[source] -= amount;
    excess[target] += amount;
    for (let to = target; to !== source; to = previous[to]) {
      const from = previous[to];
      const edge = via[to];
      if (!edge) {
        if (to !== sink)
          held[to] = amount < held[to] - this.floor[to] ? held[to] - amount : this.floor[to];
        else held[from] = amount < limit[from] - held[from] ? held[from] + amount : limit[from];
        continue;
      }
      if (flow[edge.onto] === 0) {
        used[to].push(edge.onto);
        this.edges[to] = undefined;
      }
      flow[edge.onto] += amount;
      flow[edge.off] -= amount;
      const smallest = Math.min(this.arcs.loads[this.client[edge.off]], limit[from], limit[to]);
      if (flow[edge.off] > sliver(smallest) / 8) continue;
      flow[edge.off] = 0;
      used[from].splice(used[from].indexOf(edge.off), 1);
      this.edges[from] = undefined;
    }
  }
}
