import { union } from '../model/candidates.js';
import type { Plan } from '../model/plan.js';
import type { Search } from '../model/search.js';
import { isPermitted } from '../question/site-limits.js';
import { tolerated, usable } from '../question/tolerance.js';
import type { Work } from '../work.js';
import { anneal } from './anneal.js';
import type { Arcs, Part } from './arcs.js';
import { type Flow, flowTo, type Move, moved, movesFrom, relocate } from './moves.js';
import { regroup } from './regroup.js';

/** A saving below this share of the cost may be rounding. */
const LEAST_GAIN = 1e-12;
/** Sweeps of annealing for a first look at some sites, by whether their clients are many. */
const FIRST_LOOK = { few: 400, many: 150, clients: 500 };
/** Sweeps of a long run: at most, at most where clients are `few`, and what one costs for each client. */
const LONG_RUN = { sweeps: 20_000, few: 150, sweepsForFew: 3000, effortPerClient: 60 };
/** The chance to try the neighbours of a known set of sites while new sets are still waiting. */
const EXPANDING = 0.1;
/** The temperatures that long runs take in turn. */
const HEATS = [0.6, 0.3, 1.5, 3];
/** A run that ends `within` this multiple of the best cost is regrouped, for this share of its effort. */
const REGROUPING = { within: 1.002, effort: 0.5 };

/** Sites that were tried. With whole clients, `cost` is a bound for them and `whole` the best found. */
interface Tried {
  readonly open: Int32Array;
  readonly cost: number;
  whole?: number;
  runs: number;
  isExpanded: boolean;
}

/** Serving more comes first, since any finite fine loses to a long enough chain of detours. */
function isBetter(flow: Flow, other: Pick<Flow, 'shortfall' | 'cost'>): boolean {
  if (usable(flow.shortfall) < other.shortfall) return true;
  return flow.shortfall <= other.shortfall && flow.cost < other.cost;
}

/** Looks for the best sites, judging each set by its flow, and for whole clients by annealing too. */
export class SiteSearch {
  /** The cheapest flow so far. */
  flow: Flow | undefined;
  /** Of the best plan, with any travel that breaks ties. */
  cost = Infinity;
  /** The sites that moves may open. */
  pool: Int32Array;
  private readonly tried = new Map<string, Tried>();
  /** By set of sites: what its flow is known to cost at least. */
  private readonly leastCosts = new Map<string, number>();
  private longRuns = 0;

  constructor(
    public arcs: Arcs,
    private readonly search: Pick<Search, 'random' | 'isDone'>,
    private readonly offer: (plan: Plan) => void,
  ) {
    this.pool = arcs.lists.candidates;
  }

  /** Longer lists may allow cheaper flows. */
  moveTo(arcs: Arcs): void {
    this.arcs = arcs;
    this.leastCosts.clear();
    const listed = ({ open }: Tried): boolean => open.every((site) => arcs.lists.marks[site] === 0);
    for (const [key, tried] of this.tried) if (!listed(tried)) this.tried.delete(key);
  }

  /** The flow to these sites, and on to better places for as long as their own clients have any. */
  *settle(open: Int32Array, rents = this.flow?.rents): Work<Flow | undefined> {
    const { limits } = this.arcs.model.capacity;
    let flow = yield* this.evaluate(open, rents, Infinity, Infinity);
    for (let next = flow; next && !this.search.isDone(); ) {
      flow = next;
      const bySite = new Map<number, Part[]>(Array.from(flow.open, (site) => [site, []]));
      for (const part of flow.parts) bySite.get(part.site)?.push(part);
      const from = flow.open;
      const to = flow.open.slice();
      const guess = flow.rents.slice();
      const tooSmall = (site: number, load: number): number =>
        load > tolerated(limits[site]) ? Infinity : 0;
      if (!relocate(this.arcs, to, (slot) => bySite.get(from[slot]) ?? [], tooSmall)) break;
      for (const [slot, site] of to.entries()) guess[site] = flow.rents[from[slot]];
      next = yield* this.evaluate(to.sort(), guess, flow.cost * (1 - LEAST_GAIN), flow.shortfall);
    }
    return flow;
  }

  /** Takes improving moves until none is left or the effort reaches `until`. */
  *descend(from: Flow, until: number): Work {
    const failed = new Set<string>();
    const keyOf = ({ opens, closes }: Move): string => `${opens} ${closes}`;
    for (let flow: Flow | undefined = from; flow && this.goesOn(until); ) {
      const present: Flow = flow;
      const cutoff = present.cost * (1 - LEAST_GAIN);
      const most = present.shortfall > 0 ? Infinity : cutoff - present.cost;
      const moves = yield* movesFrom(this.arcs, present, this.pool, most);
      flow = undefined;
      // A move that failed before most likely fails again, so it waits for the others.
      const [fresh, stale] = [false, true].map((is) =>
        moves.filter((m) => failed.has(keyOf(m)) === is),
      );
      for (const move of [...fresh, ...stale]) {
        flow = yield* this.attempt(present, move, cutoff);
        if (flow || !this.goesOn(until)) break;
        failed.add(keyOf(move));
      }
    }
  }

  /** Makes a few moves from the best flow whatever they cost, and descends from there. */
  *kick(until: number): Work {
    let { flow } = this;
    for (let count = 2 + Math.floor(2 * this.search.random()); flow && count > 0; count--) {
      const moves: Move[] = yield* movesFrom(this.arcs, flow, this.pool, Infinity);
      const move: Move | undefined = moves[Math.floor(this.search.random() ** 3 * moves.length)];
      flow = move && (yield* this.attempt(flow, move, Infinity));
    }
    if (flow) yield* this.descend(flow, until);
  }

  /** Finds whole assignments for the sets of sites whose flow is cheaper than the best plan. */
  *makeWhole(effort: number): Work {
    const start = this.arcs.effort;
    const firstLook = FIRST_LOOK[this.arcs.loads.length > FIRST_LOOK.clients ? 'many' : 'few'];
    const hopeful = (): Tried[] =>
      [...this.tried.values()].filter(({ cost }) => cost < this.cost * (1 - 1e-9));
    const least = (all: Tried[], by: (tried: Tried) => number): Tried | undefined =>
      all.reduce<Tried | undefined>((a, b) => (a && by(a) <= by(b) ? a : b), undefined);
    do {
      const next = least(
        hopeful().filter(({ runs }) => runs === 0),
        ({ cost }) => cost,
      );
      const parent = least(
        hopeful().filter((at) => at.runs > 0 && !at.isExpanded),
        ({ cost }) => cost,
      );
      this.arcs.effort += 10 * this.tried.size;
      if (parent && (!next || this.search.random() < EXPANDING))
        yield* this.expand(parent, start + effort / 2);
      else if (next) yield* this.anneal(next, firstLook, HEATS[1]);
      else break;
    } while (this.goesOn(start + effort / 2));

    // The rest of the effort goes to long runs on the most promising sets.
    const sweeps = Math.min(
      LONG_RUN.sweeps,
      effort / (LONG_RUN.effortPerClient * this.arcs.loads.length),
    );
    while (sweeps > firstLook && this.goesOn(start + 0.9 * effort)) {
      // A set is hoped to come down to its flow's cost, and less so with every run that did not.
      const promise = ({ cost, whole = Infinity, runs }: Tried): number => {
        const reached = Math.min(whole, 1.005 * this.cost, Number.MAX_VALUE);
        return reached - (reached - cost) / (1 + runs);
      };
      const next = least(
        hopeful().filter(({ runs }) => runs > 0),
        promise,
      );
      if (!next) return;
      const isSmall = this.arcs.loads.length < LONG_RUN.few;
      yield* this.anneal(
        next,
        isSmall ? Math.min(sweeps, LONG_RUN.sweepsForFew) : sweeps,
        HEATS[this.longRuns++ % HEATS.length],
      );
    }
  }

  private goesOn(until: number): boolean {
    return this.arcs.effort < until && !this.search.isDone();
  }

  private *expand(parent: Tried, until: number): Work {
    parent.isExpanded = true;
    const flow = yield* flowTo(this.arcs, parent.open, this.flow?.rents);
    if (!flow) return;
    for (const move of yield* movesFrom(this.arcs, flow, this.pool, this.cost - flow.cost)) {
      if (!this.goesOn(until)) return;
      if (!this.tried.has(`${moved(flow.open, move)}`)) yield* this.attempt(flow, move, this.cost);
    }
  }

  private *anneal(tried: Tried, sweeps: number, heat: number): Work {
    const { arcs, search } = this;
    tried.runs++;
    let flow = yield* flowTo(arcs, tried.open, this.flow?.rents);
    for (let added = 1; flow; added *= 2) {
      const before = arcs.effort;
      let whole = yield* anneal(arcs, flow, { sweeps, heat, random: search.random });
      if (whole && whole.cost < this.cost * REGROUPING.within) {
        const until = arcs.effort + REGROUPING.effort * (arcs.effort - before);
        whole = yield* regroup(arcs, whole, flow.rents, search.random, () => this.goesOn(until));
      }
      if (whole) {
        if (added === 1) tried.whole = Math.min(tried.whole ?? Infinity, whole.cost);
        this.keep(whole);
        yield* this.evaluate(whole.open, flow.rents, this.cost);
      }
      if (whole || arcs.model.sitesWanted || tried.runs > 1) return;
      // Whole clients leave gaps, so they may need more sites than their flow does.
      const moves: Move[] = yield* movesFrom(arcs, flow, this.pool, Infinity);
      const adds = moves.filter(({ closes }) => closes < 0).slice(0, added);
      if (adds.length === 0) return;
      const open = union(
        flow.open,
        adds.map(({ opens }) => opens),
      );
      if (!isPermitted(arcs.model.limits, open)) return;
      flow = yield* flowTo(arcs, open, flow.rents, this.cost);
    }
  }

  private *attempt(from: Flow, move: Move, cutoff: number): Work<Flow | undefined> {
    const rents = from.rents.slice();
    if (move.opens >= 0)
      rents[move.opens] = Math.min(
        move.rent,
        from.rents.reduce((a, b) => Math.max(a, b)),
      );
    return yield* this.evaluate(
      moved(from.open, move),
      rents,
      cutoff,
      cutoff < Infinity ? from.shortfall : Infinity,
    );
  }

  /** The flow to these sites, if it serves more than one with `shortfall`, or as much below `cutoff`. */
  private *evaluate(
    open: Int32Array,
    rents: Float64Array | undefined,
    cutoff: number,
    shortfall = 0,
  ): Work<Flow | undefined> {
    if (!isPermitted(this.arcs.model.limits, open)) return undefined;
    const key = `${open}`;
    const dearest = shortfall > 0 ? Infinity : cutoff;
    this.arcs.effort += 30 * open.length + 200;
    if ((this.leastCosts.get(key) ?? -Infinity) >= dearest) return undefined;
    const flow = yield* flowTo(this.arcs, open, rents, dearest);
    this.leastCosts.set(key, flow?.cost ?? dearest);
    yield;
    if (!flow || !isBetter(flow, { shortfall, cost: cutoff })) return undefined;
    if (!this.flow || isBetter(flow, this.flow)) this.flow = flow;
    if (flow.shortfall > 0) return flow;
    if (this.arcs.model.capacity.isSplit) this.keep(flow);
    else if (!this.tried.has(key))
      this.tried.set(key, { open, cost: flow.cost, runs: 0, isExpanded: false });
    return flow;
  }

  private keep({ open, cost, parts }: Pick<Flow, 'open' | 'cost' | 'parts'>): void {
    if (!(cost < this.cost * (1 - LEAST_GAIN)) || !isPermitted(this.arcs.model.limits, open))
      return;
    this.cost = cost;
    this.offer(this.arcs.planOf(open, parts));
  }
}
