import { type Columns, columnsOf, type Lists } from '../model/lists.js';

/** A set of open sites with each client's two cheapest, kept up to date as sites open and close. */
export class WorkingPlan {
  readonly columns: Columns;
  readonly isOpen: Uint8Array;
  readonly open: number[] = [];
  /** By list. -1 where the list holds no such open site, and the cost is then `unserved`. */
  readonly firstSite: Int32Array;
  readonly secondSite: Int32Array;
  readonly first: Float64Array;
  readonly second: Float64Array;
  /** By site: what its clients would pay more if it closed. */
  readonly loss: Float64Array;
  /** By open site: the part of its loss that the site last scored would save. Its reader clears it. */
  readonly relief: Float64Array;
  readonly relieved: Int32Array;
  relievedCount = 0;
  /** Opening and connection costs, penalties included. Rounding makes it drift a little. */
  cost: number;
  /** Sites opened or closed since it was last emptied. */
  readonly journal: number[] = [];
  /** Counts changes, so that what is derived from the state can be cached. */
  version = 0;
  effort = 0;
  /** Told of each client whose two sites changed, and up to which cost that matters. */
  onChange: ((at: number, upTo: number) => void) | undefined;
  /** By list: the client's own penalty, or `penalty` if that is less. */
  private readonly unserved: Float64Array;
  private readonly position: Int32Array;

  constructor(
    readonly lists: Lists,
    readonly penalty: number,
  ) {
    const clients = lists.start.length;
    const sites = lists.model.costs.length;
    this.columns = columnsOf(lists);
    this.isOpen = new Uint8Array(sites);
    this.position = new Int32Array(sites);
    this.loss = new Float64Array(sites);
    this.relief = new Float64Array(sites);
    this.relieved = new Int32Array(sites);
    this.firstSite = new Int32Array(clients).fill(-1);
    this.secondSite = new Int32Array(clients).fill(-1);
    this.unserved = lists.ceilings.map((ceiling) => Math.min(ceiling, penalty));
    this.first = this.unserved.slice();
    this.second = this.unserved.slice();
    this.cost = lists.model.penalties ? this.first.reduce((a, b) => a + b) : clients * penalty;
  }

  /** The true cost, summed afresh, or Infinity if a client that needs a site has none. */
  exactCost(): number {
    const { ceilings } = this.lists;
    if (this.firstSite.some((site, at) => site < 0 && ceilings[at] > this.penalty)) return Infinity;
    const { costs, sunkCost } = this.lists.model;
    const opening = this.open.reduce((sum, site) => sum + costs[site], sunkCost);
    return this.first.reduce((sum, cost) => sum + cost, opening);
  }

  /** Sums the losses and the cost afresh, clearing the rounding that large penalties leave. */
  refresh(): void {
    const { first, second, firstSite, loss } = this;
    loss.fill(0);
    this.cost = this.open.reduce((sum, site) => sum + this.lists.model.costs[site], 0);
    for (let at = 0; at < first.length; at++) {
      this.cost += first[at];
      if (firstSite[at] >= 0) loss[firstSite[at]] += second[at] - first[at];
    }
  }

  /** Adds to `from` what the clients would save if a closed site opened, and notes its `relief`. */
  scoreOpening(site: number, from: number): number {
    const { first, second, firstSite, relief, relieved } = this;
    const { start, clients, costs } = this.columns;
    let gain = from;
    let count = 0;
    for (let entry = start[site], end = start[site + 1]; entry < end; entry++) {
      const at = clients[entry];
      let cost = costs[entry];
      if (cost >= second[at]) continue;
      if (cost < first[at]) {
        gain += first[at] - cost;
        cost = first[at];
      }
      if (cost === second[at]) continue;
      if (relief[firstSite[at]] === 0) relieved[count++] = firstSite[at];
      relief[firstSite[at]] += second[at] - cost;
    }
    this.relievedCount = count;
    this.effort += start[site + 1] - start[site] + 8;
    return gain;
  }

  toggle(site: number): void {
    this.journal.push(site);
    this.version++;
    this.effort += this.columns.start[site + 1] - this.columns.start[site];
    if (this.isOpen[site]) this.close(site);
    else this.add(site);
  }

  /** Takes back everything in the journal. */
  undo(): void {
    const { onChange } = this;
    this.onChange = undefined;
    for (const site of this.journal.splice(0).reverse()) this.toggle(site);
    this.journal.length = 0;
    this.onChange = onChange;
  }

  private add(site: number): void {
    const { start, clients, costs } = this.columns;
    const { first, second, firstSite } = this;
    this.isOpen[site] = 1;
    this.position[site] = this.open.push(site) - 1;
    this.cost += this.lists.model.costs[site];
    for (let entry = start[site]; entry < start[site + 1]; entry++) {
      const at = clients[entry];
      const cost = costs[entry];
      if (cost < first[at]) this.assign(at, site, cost, firstSite[at], first[at]);
      else if (cost < second[at]) this.assign(at, firstSite[at], first[at], site, cost);
    }
  }

  private close(site: number): void {
    const { isOpen, open, position } = this;
    const { start, end, sites, costs } = this.lists;
    const last = open.pop() ?? site;
    if (last !== site) {
      open[position[site]] = last;
      position[last] = position[site];
    }
    isOpen[site] = 0;
    this.cost -= this.lists.model.costs[site];
    for (let place = this.columns.start[site]; place < this.columns.start[site + 1]; place++) {
      const at = this.columns.clients[place];
      if (this.firstSite[at] !== site && this.secondSite[at] !== site) continue;
      const penalty = this.unserved[at];
      let one = start[at];
      while (one < end[at] && !isOpen[sites[one]]) one++;
      let two = one + 1;
      while (two < end[at] && !isOpen[sites[two]]) two++;
      this.effort += two - start[at];
      if (one >= end[at]) this.assign(at, -1, penalty, -1, penalty);
      else if (two >= end[at]) this.assign(at, sites[one], costs[one], -1, penalty);
      else this.assign(at, sites[one], costs[one], sites[two], costs[two]);
    }
    this.loss[site] = 0;
  }

  private assign(at: number, site: number, cost: number, nextSite: number, nextCost: number): void {
    const { first, second, firstSite, loss } = this;
    if (firstSite[at] >= 0) loss[firstSite[at]] -= second[at] - first[at];
    if (site >= 0) loss[site] += nextCost - cost;
    if (site !== firstSite[at]) this.onChange?.(at, Math.max(second[at], nextCost));
    this.cost += cost - first[at];
    firstSite[at] = site;
    first[at] = cost;
    this.secondSite[at] = nextSite;
    second[at] = nextCost;
  }
}
