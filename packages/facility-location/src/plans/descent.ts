import type { Work } from '../work.js';
import type { WorkingPlan } from './working-plan.js';

/** Relative to the penalty, which is the largest term in any sum. A smaller gain may be rounding. */
const LEAST_GAIN = 1e-12;
const EFFORT_PER_PAUSE = 500_000;

/** Add, drop and swap moves, each scored from its clients' two cheapest open sites. */
export class Descent {
  /** Added to every opening cost, to steer the number of sites. */
  surcharge = 0;
  swapsOnly = false;
  /** Sites that must not close. */
  readonly pinned: Uint8Array;
  readonly tolerance: number;
  /** What `score` last found: the gain of opening the site, and of also closing `partner`. */
  addGain = 0;
  swapGain = 0;
  partner = -1;
  private readonly openingCosts: Float64Array;
  private readonly queue: number[] = [];
  private readonly isQueued: Uint8Array;
  private weakest = { site: -1, version: -1 };

  constructor(readonly plan: WorkingPlan) {
    const { model } = plan.lists;
    this.openingCosts = model.costs;
    this.tolerance = LEAST_GAIN * plan.penalty;
    this.isQueued = new Uint8Array(model.costs.length);
    this.pinned = new Uint8Array(model.costs.length);
    for (const site of model.kept) this.pinned[site] = 1;
  }

  get objective(): number {
    return this.plan.cost + this.surcharge * this.plan.open.length;
  }

  dropGain(site: number): number {
    return this.pinned[site]
      ? -Infinity
      : this.openingCosts[site] + this.surcharge - this.plan.loss[site];
  }

  /** Scores the moves that open a closed site. */
  score(site: number): void {
    const { plan } = this;
    const { relief, relieved } = plan;
    const gain = plan.scoreOpening(site, -this.openingCosts[site] - this.surcharge);
    const count = plan.relievedCount;
    this.partner = this.swapsOnly ? this.weakestSite() : -1;
    let best = this.partner < 0 ? -Infinity : this.dropGain(this.partner);
    for (let at = 0; at < count; at++) {
      const closing = this.dropGain(relieved[at]) + relief[relieved[at]];
      relief[relieved[at]] = 0;
      if (closing <= best) continue;
      best = closing;
      this.partner = relieved[at];
    }
    this.addGain = gain;
    this.swapGain = gain + best;
  }

  /** Moves until no candidate improves, by sweeps that each follow up on what they change. */
  *descend(): Work {
    const { plan } = this;
    for (let before = Infinity; ; ) {
      plan.refresh();
      if (!(this.objective < before - this.tolerance)) return;
      before = this.objective;
      for (const site of plan.lists.candidates) this.wake(site);
      yield* this.settle();
      plan.journal.length = 0;
    }
  }

  /** Runs `change`, and queues the sites whose moves it may have improved. */
  watching(change: () => void): void {
    this.plan.onChange = this.wakeAround;
    change();
    this.plan.onChange = undefined;
  }

  wake(site: number): void {
    if (this.isQueued[site]) return;
    this.isQueued[site] = 1;
    this.queue.push(site);
  }

  /** Takes improving moves at queued sites until none is left. */
  *settle(): Work {
    const { plan, queue } = this;
    let pauseAt = plan.effort + EFFORT_PER_PAUSE;
    for (let next = 0; next < queue.length; next++) {
      this.isQueued[queue[next]] = 0;
      plan.onChange = this.wakeAround;
      this.improveAt(queue[next]);
      plan.onChange = undefined;
      if (plan.effort < pauseAt) continue;
      pauseAt = plan.effort + EFFORT_PER_PAUSE;
      yield;
    }
    queue.length = 0;
  }

  private improveAt(site: number): void {
    const { plan, tolerance, swapsOnly } = this;
    if (plan.isOpen[site]) {
      if (!swapsOnly && this.dropGain(site) > tolerance) plan.toggle(site);
      return;
    }
    this.score(site);
    const swaps = swapsOnly || this.swapGain > this.addGain;
    if (!((swaps ? this.swapGain : this.addGain) > tolerance)) return;
    plan.toggle(site);
    if (swaps) plan.toggle(this.partner);
  }

  private readonly wakeAround = (at: number, upTo: number): void => {
    const { start, end, sites, costs } = this.plan.lists;
    let entry = start[at];
    for (; entry < end[at] && costs[entry] <= upTo; entry++) this.wake(sites[entry]);
    this.plan.effort += entry - start[at];
  };

  /** The open site that is cheapest to close unaided, which a swap anywhere may use. */
  private weakestSite(): number {
    const { open, version } = this.plan;
    if (this.weakest.version === version && !this.pinned[this.weakest.site])
      return this.weakest.site;
    let site = -1;
    let best = -Infinity;
    for (const candidate of open) {
      const gain = this.dropGain(candidate);
      if (gain > best) [site, best] = [candidate, gain];
    }
    this.plan.effort += open.length;
    this.weakest = { site, version };
    return site;
  }
}
