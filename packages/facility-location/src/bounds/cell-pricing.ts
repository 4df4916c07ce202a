// Prices held to every site among many points: a cell of sites at a time, halved only where it
// could be overloaded.
import { overloadOf, worstOfStretches } from '@roundtable/protocols/solver';
import { type Cells, embeddedIn, siteCells } from '../model/cells.js';
import { type Model, rowOfClient, siteMarks } from '../model/model.js';
import type { Best } from '../model/search.js';
import type { Work } from '../work.js';
import { CellBids } from './cell-bids.js';
import { CellPlane } from './cell-plane.js';

/** An overload need be known only to within this share of itself. */
const OVERLOAD_ERROR = 0.25;
/** Looking at a cell of bids costs about as much as reading this many entries of a list. */
const EFFORT_PER_CELL = 6;
const CELLS_PER_PAUSE = 100_000;

/** A cell of sites that is still in doubt, and the list of the bids that may reach it. */
interface Doubt {
  readonly cell: number;
  readonly grain: number;
  readonly from: number;
  readonly to: number;
}

/** Evaluates and cuts prices, which go by client. */
export class CellPricing {
  effort = 0;
  /** By site: at least its load. */
  private readonly loads: Float64Array;
  /** The sites that the prices overloaded by more than the tolerance, and by site that share. */
  private overloaded: Int32Array = new Int32Array(0);
  private overloads: Float64Array = new Float64Array(0);
  private readonly sites: Cells;

  /** A load near its budget comes out too high by at most about the share `tolerance`. */
  constructor(
    private readonly model: Model,
    private readonly budgets: Float64Array,
    private readonly tolerance: number,
  ) {
    this.loads = new Float64Array(budgets.length);
    this.sites = siteCells(model);
  }

  /** Offers prices near `wanted`, and the same cut so that they overload no site. */
  *offer(wanted: Float64Array, best: Pick<Best, 'offerPrices'>): Work {
    const { model, loads, budgets } = this;
    // In the plane a load goes as the cube of the prices. So this makes room for the error of its
    // bound, at a third of what a cut would take.
    const lowered = 1 - this.tolerance / 3;
    const prices = this.heldToFreeSites(wanted.map((price) => price * lowered));
    const bids = new CellBids(model, prices);
    yield* this.evaluate(bids);
    best.offerPrices(prices, loads);
    this.overloads = loads.map((load, site) => overloadOf(load, budgets[site]));
    this.overloaded = model.sites.filter((site) => this.overloads[site] > this.tolerance);
    // Each bid gives up at least the overloaded share of what it gains at any site.
    for (const site of model.sites) {
      if (budgets[site] > 0) loads[site] = Math.min(loads[site], budgets[site]);
    }
    best.offerPrices(bids.cutPrices(), loads);
  }

  /** About `count` sites for the relaxation to take up, spread over those that were overloaded. */
  newcomers(count: number, isNew: (site: number) => boolean): Int32Array {
    const sites = this.overloaded.filter(isNew);
    return worstOfStretches(sites, Math.ceil(sites.length / count), (site) => this.overloads[site]);
  }

  /** What a client bids for a site without a budget is all charged, so it need not bid. */
  private heldToFreeSites(prices: Float64Array): Float64Array {
    const { model, budgets } = this;
    const free = model.sites.filter((site) => budgets[site] === 0);
    if (free.length === 0) return prices;
    const marks = siteMarks(model, free);
    return prices.map((price, client) => {
      const nearest = rowOfClient(model, client).nearest(marks);
      return nearest ? Math.min(price, model.weights[client] * nearest.distance) : price;
    });
  }

  private *evaluate(bids: CellBids): Work {
    const { model, sites } = this;
    const plane = new CellPlane(bids, sites, embeddedIn(model).embedding, model.maxDistance);
    const grain = Math.max(sites.radius[0], bids.cells.radius[0]);
    const doubts: Doubt[] = [{ cell: 0, grain, from: 0, to: 1 }];
    let pauseAt = CELLS_PER_PAUSE;
    for (let doubt = doubts.pop(); doubt; doubt = doubts.pop()) {
      const { cell, grain, from, to } = doubt;
      plane.lay(cell, grain, from, to);
      if (this.settles(cell, plane, bids, to)) continue;
      const halves = sites.radius[cell] > grain / 2 || plane.isFinest;
      const half = halves ? sites.halve(cell) : 0;
      for (const next of halves ? [half, half + 1] : [cell]) {
        const finer = Math.max(sites.radius[next], grain / 2);
        doubts.push({ cell: next, grain: Math.min(grain, finer), from: to, to: plane.top });
      }
      if (plane.effort < pauseAt) continue;
      pauseAt = plane.effort + CELLS_PER_PAUSE;
      yield;
    }
    this.effort += EFFORT_PER_CELL * plane.effort;
  }

  /** Takes the plane as the loads of a cell's sites if it is close enough, and asks for their cut. */
  private settles(cell: number, plane: CellPlane, bids: CellBids, listedFrom: number): boolean {
    const { sites, budgets, loads, tolerance } = this;
    const isExact = plane.isFinest && sites.radius[cell] === 0;
    let share = 0;
    for (let at = sites.start[cell], end = sites.end[cell]; at < end; at++) {
      const site = sites.members[at];
      const budget = budgets[site];
      const load = Math.max(0, plane.at(at));
      loads[site] = load;
      if (load <= budget) continue;
      // The load of a site without a budget is charged in full, so it has to be exact.
      const allowed = budget > 0 ? tolerance * budget + OVERLOAD_ERROR * (load - budget) : -1;
      if (!isExact && !(plane.slack <= allowed)) return false;
      if (budget > 0) share = Math.max(share, overloadOf(load, budget));
    }
    for (let entry = listedFrom; share > 0 && entry < plane.top; entry++) {
      bids.askCut(plane.listed[entry], share, plane.nearest[entry]);
    }
    return true;
  }
}
