// Amounts that depend on the open sites, each with a forecast of what any one move would make of it.
import { type Columns, columnsOf, type Lists } from '../model/lists.js';
import { sumOver } from '../question/site-limits.js';
import type { WorkingPlan } from './working-plan.js';

export interface Ledger {
  readonly total: number;
  readonly effort: number;
  update(open: readonly number[]): void;
  /** The totals once `opens` (or with -1 no site) opens and each of `open` closes. The last is for none. */
  forecast(opens: number, open: readonly number[], totals: Float64Array): void;
}

/** An amount for each open site. */
export class SiteLedger implements Ledger {
  total = 0;
  readonly effort = 0;

  constructor(private readonly amounts: Float64Array) {}

  update(open: readonly number[]): void {
    this.total = sumOver(open, this.amounts);
  }

  forecast(opens: number, open: readonly number[], totals: Float64Array): void {
    const { amounts } = this;
    const total = opens < 0 ? this.total : this.total + amounts[opens];
    for (let at = 0; at < open.length; at++) totals[at] = total - amounts[open[at]];
    totals[open.length] = total;
  }
}

/** What the clients pay at their cheapest sites. The plan's own sites must be free. */
export class TravelLedger implements Ledger {
  constructor(private readonly plan: WorkingPlan) {}

  get total(): number {
    return this.plan.cost;
  }

  get effort(): number {
    return this.plan.effort;
  }

  update(open: readonly number[]): void {
    const { plan } = this;
    const stays = new Set(open);
    for (const site of open) if (!plan.isOpen[site]) plan.toggle(site);
    for (const site of plan.open.filter((old) => !stays.has(old))) plan.toggle(site);
    plan.journal.length = 0;
    plan.refresh();
    plan.effort += plan.first.length;
  }

  forecast(opens: number, open: readonly number[], totals: Float64Array): void {
    const { plan } = this;
    const { loss, relief } = plan;
    const total = opens < 0 ? plan.cost : plan.cost - plan.scoreOpening(opens, 0);
    for (let at = 0; at < open.length; at++) {
      totals[at] = total + loss[open[at]] - relief[open[at]];
      relief[open[at]] = 0;
    }
    totals[open.length] = total;
  }
}

/** The weight of the clients that fewer than `times` open sites reach. Their lists must be complete. */
export class CoverLedger implements Ledger {
  total = 0;
  effort = 0;
  private readonly uncovered: number[] = [];
  private readonly columns: Columns;
  private readonly times: number;
  /** By the number of its covers: how much of a client's weight counts. */
  private readonly lack: Float64Array;
  /** By client: how many open sites reach it, and the first `times` of them. */
  private readonly counts: Int32Array;
  private readonly holders: Int32Array;
  /** By open site, as in `WorkingPlan`. */
  private readonly loss: Float64Array;
  private readonly relief: Float64Array;

  /** `weights` go by list. With `isGradual`, a client counts once for each cover that it lacks. */
  constructor(
    private readonly lists: Lists,
    private readonly weights: Float64Array,
    times: number,
    isGradual: boolean,
  ) {
    this.columns = columnsOf(lists);
    this.times = Math.min(times, lists.candidates.length + 1);
    this.lack = new Float64Array(this.times + 2).map((_, count) =>
      Math.min(isGradual ? Infinity : 1, Math.max(0, this.times - count)),
    );
    this.counts = new Int32Array(weights.length);
    this.holders = new Int32Array(weights.length * this.times);
    this.loss = new Float64Array(lists.model.costs.length);
    this.relief = new Float64Array(this.loss.length);
  }

  update(open: readonly number[]): void {
    const { times, lack, counts, holders, loss, weights, uncovered } = this;
    const { start, clients } = this.columns;
    counts.fill(0);
    for (const site of open) {
      loss[site] = 0;
      for (let entry = start[site]; entry < start[site + 1]; entry++) {
        const at = clients[entry];
        if (counts[at] < times) holders[at * times + counts[at]] = site;
        counts[at]++;
      }
      this.effort += start[site + 1] - start[site];
    }
    let total = 0;
    uncovered.length = 0;
    for (let at = 0; at < counts.length; at++) {
      const count = counts[at];
      if (count > times) continue;
      if (count < times) uncovered.push(at);
      total += weights[at] * lack[count];
      for (let held = 0; held < count; held++) {
        loss[holders[at * times + held]] += weights[at] * (lack[count - 1] - lack[count]);
      }
    }
    this.total = total;
    this.effort += 2 * counts.length;
  }

  forecast(opens: number, open: readonly number[], totals: Float64Array): void {
    const { times, lack, counts, holders, loss, relief, weights } = this;
    const { start, clients } = this.columns;
    let { total } = this;
    if (opens >= 0) {
      for (let entry = start[opens]; entry < start[opens + 1]; entry++) {
        const at = clients[entry];
        const count = counts[at];
        if (count > times) continue;
        const gain = lack[count] - lack[count + 1];
        total -= weights[at] * gain;
        // If one of its sites closes too, nothing changes for this client.
        for (let held = 0; held < count; held++) {
          relief[holders[at * times + held]] +=
            weights[at] * (lack[count - 1] - lack[count] - gain);
        }
      }
      this.effort += start[opens + 1] - start[opens];
    }
    for (let at = 0; at < open.length; at++) {
      totals[at] = total + loss[open[at]] - relief[open[at]];
      relief[open[at]] = 0;
    }
    totals[open.length] = total;
  }

  /** The longer a client goes uncovered, the more it weighs from the next update on. */
  raiseUncovered(): void {
    for (const at of this.uncovered) this.weights[at]++;
  }

  /** The sites that reach an uncovered client, taken by chance. */
  sitesForOne(random: () => number): Int32Array | undefined {
    const { uncovered, lists } = this;
    if (uncovered.length === 0) return undefined;
    const at = uncovered[Math.floor(random() * uncovered.length)];
    return lists.sites.subarray(lists.start[at], lists.end[at]);
  }
}
