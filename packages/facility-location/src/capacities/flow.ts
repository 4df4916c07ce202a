import type { Work } from '../work.js';
import type { Arcs, Part } from './arcs.js';

/** An amount below this share of what it belongs to is rounding. */
const DUST = 1e-13;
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
  /** Where each client's arcs begin. Its last one leaves it unserved. */
  private readonly start: Int32Array;
  private readonly client: Int32Array;
  private readonly node: Int32Array;
  private readonly cost: Float64Array;
  private readonly flow: Float64Array;
  /** By node. */
  private readonly limit: Float64Array;
  private readonly rent: Float64Array;
  private readonly held: Float64Array;
  private readonly excess: Float64Array;
  private readonly used: number[][];
  private readonly edges: (Edge[] | undefined)[];
  private readonly distance: Float64Array;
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
    this.sink = open.length + 1;
    const byNode = (): Float64Array => new Float64Array(open.length + 2);
    [this.limit, this.rent, this.held, this.excess] = [byNode(), byNode(), byNode(), byNode()];
    this.distance = byNode().fill(Infinity);
    this.previous = new Int32Array(open.length + 2);
    this.edgeAt = new Int32Array(open.length + 2).fill(-1);
    this.used = Array.from(this.limit, () => []);
    this.edges = Array.from(this.limit, () => undefined);
    this.via = Array.from(this.limit, () => undefined);
    this.limit.fill(Infinity);
    this.bound = arcs.openingCost(open);
    for (const [node, site] of open.entries()) {
      this.limit[node] = model.capacity.limits[site];
      if (!rents || this.limit[node] >= model.capacity.totalLoad) continue;
      this.rent[node] = rents[site];
      this.bound -= rents[site] * this.limit[node];
    }
    this.start = new Int32Array(loads.length + 1);
    const count = this.countArcs();
    [this.client, this.node] = [new Int32Array(count), new Int32Array(count)];
    [this.cost, this.flow] = [new Float64Array(count), new Float64Array(count)];
    this.listArcs();
    this.placeClients();
    arcs.effort += 5 * count + 40 * open.length + 1000;
  }

  /** Returns false as soon as it is clear that the cost is at least `cutoff`. */
  *solve(cutoff = Infinity): Work<boolean> {
    const { excess, limit, arcs } = this;
    let pauseAt = arcs.effort + EFFORT_PER_PAUSE;
    for (let source = 0; source <= this.sink; source++) {
      const dust = DUST * Math.min(limit[source], arcs.model.capacity.totalLoad);
      while (excess[source] > dust && this.bound < cutoff) {
        const target = this.findPath(source);
        if (target < 0) break;
        this.augment(source, target);
        if (arcs.effort < pauseAt) continue;
        pauseAt = arcs.effort + EFFORT_PER_PAUSE;
        yield;
      }
    }
    return this.bound < cutoff;
  }

  /** By site: what one more unit of capacity would save. */
  rents(): Float64Array {
    const rents = new Float64Array(this.arcs.largest.length);
    for (const [node, site] of this.open.entries()) {
      rents[site] = Math.max(0, this.rent[node] - this.rent[this.sink]);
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
      let [best, least] = [start[at], Infinity];
      for (let arc = start[at]; arc < start[at + 1]; arc++) {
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
      // Only a full site can charge rent.
      held[at] = rent[at] > 0 ? limit[at] : Math.min(limit[at], excess[at]);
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
      for (let onto = start[at]; onto < start[at + 1]; onto++) {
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

  /** Dijkstra's search for the nearest node that lacks load. Raises the rents so that its path is free. */
  private findPath(source: number): number {
    const { distance, rent, excess, held, limit, sink } = this;
    const [frontier, settled]: number[][] = [[source], []];
    const reach = (from: number, to: number, cost: number, edge?: Edge): void => {
      const away = distance[from] + Math.max(0, cost + rent[to] - rent[from]);
      if (away >= distance[to]) return;
      if (distance[to] === Infinity) frontier.push(to);
      distance[to] = away;
      this.previous[to] = from;
      this.via[to] = edge;
    };
    distance[source] = 0;
    let target = -1;
    while (frontier.length > 0 && target < 0) {
      let nearest = 0;
      for (let at = 1; at < frontier.length; at++) {
        if (distance[frontier[at]] < distance[frontier[nearest]]) nearest = at;
      }
      const from = frontier[nearest];
      frontier[nearest] = frontier[frontier.length - 1];
      frontier.pop();
      settled.push(from);
      this.arcs.effort += frontier.length + 10;
      if (excess[from] < 0) target = from;
      else if (from === sink) {
        for (let to = 0; to < sink; to++) if (held[to] > 0) reach(from, to, 0);
      } else {
        if (held[from] < limit[from]) reach(from, sink, 0);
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
    let amount = Math.min(excess[source], -excess[target]);
    for (let to = target; to !== source; to = previous[to]) {
      const [from, edge] = [previous[to], via[to]];
      const free = to === sink ? limit[from] - held[from] : held[to];
      amount = Math.min(amount, edge ? flow[edge.off] : free);
    }
    excess[source] -= amount;
    excess[target] += amount;
    for (let to = target; to !== source; to = previous[to]) {
      const [from, edge] = [previous[to], via[to]];
      if (!edge) {
        if (to !== sink) held[to] -= amount;
        else held[from] = amount < limit[from] - held[from] ? held[from] + amount : limit[from];
        continue;
      }
      const dust = DUST * Math.min(this.arcs.loads[this.client[edge.off]], limit[from], limit[to]);
      if (flow[edge.onto] === 0 && amount < Math.min(dust, flow[edge.off])) continue;
      if (flow[edge.onto] === 0) {
        used[to].push(edge.onto);
        this.edges[to] = undefined;
      }
      flow[edge.onto] += amount;
      flow[edge.off] -= amount;
      if (flow[edge.off] > dust) continue;
      flow[edge.off] = 0;
      used[from].splice(used[from].indexOf(edge.off), 1);
      this.edges[from] = undefined;
    }
  }
}
