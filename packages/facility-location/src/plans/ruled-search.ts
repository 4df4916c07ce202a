// Local search under rules. Moves keep to the counts of sites. A budget, a service level or reach
// may be broken on the way, at a fine that rises while it is (Glover's strategic oscillation).
import { limitsOf, Permits } from '../model/limits.js';
import type { Search } from '../model/search.js';
import type { Multipliers } from '../question/answer.js';
import type { Work } from '../work.js';
import { type Accounts, accountsFor, type Constraint } from './accounts.js';

/** The factors on a fine after a descent that broke its rule, and after each move of tabu search. */
const FINES = { afterDescent: 3, descents: 30, afterMove: 1.1, range: 1e100 };
/** How long a site stays as a move left it: so many moves, and up to this share of the open sites more. */
const TENURE = { least: 1, share: 0.5, spread: 8 };
/** After `patience` moves without a gain, up to `moves` are made at random. */
const SHAKE = { patience: 150, moves: 6 };
/** A move looks at candidates for this effort, but at `least` at so many. */
const LOOK = { effort: 300_000, least: 30 };
/** A saving below this share of the cost may be rounding. */
const LEAST_GAIN = 1e-11;

interface Move {
  opens: number;
  closes: number;
  /** The cost and the fines after it. */
  value: number;
  ties: number;
}

export class RuledSearch {
  private open: number[] = [];
  private permits: Permits;
  private moves = 0;
  private looked = 0;
  /** By site: the move from which it may change again. */
  private readonly freeAt: Float64Array;
  private readonly isOpen: Uint8Array;
  /** Every site costs the same and nothing else costs anything, so only fewer sites are better. */
  private readonly countsSites: boolean;
  /** For the moves that open one site, in the order of a forecast. */
  private readonly totals: Float64Array;
  private readonly costs: Float64Array;
  private readonly fines: Float64Array;

  /** `reference` is a plan like those to come. The multipliers are a guess of the fines. */
  static *among(
    search: Search,
    candidates: Int32Array,
    reference: Int32Array,
    multipliers: Multipliers = {},
  ): Work<RuledSearch> {
    const { model, best } = search;
    const accounts = yield* accountsFor(model, candidates, reference, best.cost, multipliers);
    return new RuledSearch(search, candidates, accounts);
  }

  private constructor(
    private readonly search: Search,
    private readonly candidates: Int32Array,
    private readonly accounts: Accounts,
  ) {
    const { model } = search;
    this.permits = new Permits(limitsOf(model), []);
    this.freeAt = new Float64Array(model.costs.length);
    this.isOpen = new Uint8Array(model.costs.length);
    this.totals = new Float64Array(candidates.length + 1);
    this.costs = this.totals.slice();
    this.fines = this.totals.slice();
    const isKept = new Set(model.kept);
    const prices = new Set(
      Array.from(
        candidates.filter((site) => !isKept.has(site)),
        (site) => model.costs[site],
      ),
    );
    this.countsSites = accounts.costs.length === 1 && prices.size === 1 && !prices.has(0);
  }

  get effort(): number {
    const { costs, constraints } = this.accounts;
    const ledgers = [...costs, ...constraints.map(({ ledger }) => ledger)];
    return ledgers.reduce((sum, { effort }) => sum + effort, this.looked);
  }

  /** From sites that keep to the counts, takes improving moves under ever higher fines until the rules hold. */
  *descendFrom(open: Int32Array): Work {
    const { model } = this.search;
    this.open = [...open];
    this.permits = new Permits(limitsOf(model), open);
    this.isOpen.fill(0);
    for (const site of open) this.isOpen[site] = 1;
    this.freeAt.fill(0);
    for (const site of model.kept) this.freeAt[site] = Infinity;
    this.update();
    for (let descent = 0; descent < FINES.descents; descent++) {
      yield* this.descend();
      if (this.broken.length === 0 || this.search.isDone()) return;
      for (const constraint of this.broken) constraint.fine *= FINES.afterDescent;
    }
  }

  /** Takes the best move even if it costs more, until it has spent `allowance` without a gain. */
  *tabu(allowance: number): Work {
    const { best, random, isDone } = this.search;
    let record = { cost: best.cost, effort: this.effort };
    let shakeAt = this.moves + SHAKE.patience;
    while (this.effort < record.effort + allowance && !isDone()) {
      if (this.countsSites && this.broken.length === 0) this.permits.most = this.open.length - 1;
      const isShaking = ++this.moves >= shakeAt;
      if (isShaking && random() * SHAKE.moves < 1) shakeAt = this.moves + SHAKE.patience;
      const move = { opens: -1, closes: -1, value: Infinity, ties: 0 };
      this.consider(-1, move);
      if (isShaking && this.open.length <= this.permits.most) move.value = Infinity;
      this.look(move, isShaking ? 1 : Infinity);
      this.adjustFines();
      this.make(move);
      const { opens, closes } = move;
      const tenure = (spread: number): number =>
        this.moves + 1 + TENURE.least + Math.floor(random() * spread);
      if (opens >= 0) this.freeAt[opens] = tenure(TENURE.share * this.open.length);
      if (closes >= 0) this.freeAt[closes] = tenure(TENURE.spread);
      if (best.cost < record.cost) {
        record = { cost: best.cost, effort: this.effort };
        shakeAt = this.moves + SHAKE.patience;
      }
      yield;
    }
  }

  private get cost(): number {
    return this.accounts.costs.reduce((sum, { total }) => sum + total, this.search.model.sunkCost);
  }

  private get broken(): Constraint[] {
    return this.accounts.constraints.filter(({ ledger, most }) => ledger.total > most);
  }

  private get value(): number {
    return this.broken.reduce(
      (sum, { ledger, most, fine }) => sum + fine * (ledger.total - most),
      this.cost,
    );
  }

  private *descend(): Work {
    for (let before = Infinity; this.value < before * (1 - LEAST_GAIN); ) {
      before = this.value;
      for (const site of this.candidates) {
        const toBeat = this.value * (1 - LEAST_GAIN);
        const move = { opens: -1, closes: -1, value: toBeat, ties: Infinity };
        this.consider(this.isOpen[site] ? -1 : site, move, false);
        if (move.value < toBeat) this.make(move);
        yield;
      }
    }
  }

  /** Considers up to `most` closed sites: those of an uncovered client, or else any. */
  private look(move: Move, most: number): void {
    const { random } = this.search;
    const sites = this.accounts.reach?.sitesForOne(random) ?? this.candidates;
    const until = this.effort + LOOK.effort;
    const first = Math.floor(random() * sites.length);
    for (let at = 0; at < Math.min(most, sites.length); at++) {
      if (at > 0 && at % LOOK.least === 0 && this.effort > until) return;
      const site = sites[(first + at) % sites.length];
      if (!this.isOpen[site]) this.consider(site, move);
    }
  }

  /** Puts the best move that opens this site, or none, into `move` if it is better. */
  private consider(opens: number, move: Move, seeksRecord = true): void {
    const { open, totals, costs, fines, permits, freeAt, moves, accounts } = this;
    const { model, best, random } = this.search;
    const count = open.length + 1;
    costs.fill(model.sunkCost, 0, count);
    fines.fill(0, 0, count);
    for (const ledger of accounts.costs) {
      ledger.forecast(opens, open, totals);
      for (let at = 0; at < count; at++) costs[at] += totals[at];
    }
    for (const { ledger, most, fine } of accounts.constraints) {
      ledger.forecast(opens, open, totals);
      for (let at = 0; at < count; at++)
        if (totals[at] > most) fines[at] += fine * (totals[at] - most);
    }
    this.looked += count * (2 + accounts.costs.length + accounts.constraints.length) + 30;
    const record = seeksRecord ? best.cost * (1 - 100 * LEAST_GAIN) : -Infinity;
    const isHeld = opens >= 0 && freeAt[opens] > moves;
    for (let at = opens < 0 ? count - 2 : count - 1; at >= 0; at--) {
      const closes = at < open.length ? open[at] : -1;
      // A new best plan comes before any other move, and is never tabu.
      const isRecord = fines[at] === 0 && costs[at] < record;
      const value = isRecord ? -1 / Math.max(0, costs[at]) : costs[at] + fines[at];
      if (value > move.value || !permits.keepsCounts(opens, closes)) continue;
      const closesAt = closes < 0 ? 0 : freeAt[closes];
      if (isRecord ? closesAt === Infinity : isHeld || closesAt > moves) continue;
      move.ties = value < move.value ? 1 : move.ties + 1;
      if (move.ties > 1 && !(random() * move.ties < 1)) continue;
      move.opens = opens;
      move.closes = closes;
      move.value = value;
    }
  }

  private adjustFines(): void {
    const { constraints, reach } = this.accounts;
    for (const constraint of constraints) {
      const { ledger, most, fine } = constraint;
      if (ledger.total <= most) constraint.fine = Math.max(1 / FINES.range, fine / FINES.afterMove);
      else if (ledger === reach) reach.raiseUncovered();
      else constraint.fine = Math.min(FINES.range, fine * FINES.afterMove);
    }
  }

  private make({ opens, closes }: Move): void {
    if (opens >= 0) this.isOpen[opens] = 1;
    if (closes >= 0) this.isOpen[closes] = 0;
    this.open = [...this.open, opens].filter((site) => site >= 0 && site !== closes);
    this.permits.move(opens, closes);
    this.update();
  }

  private update(): void {
    const { open, accounts } = this;
    for (const ledger of accounts.costs) ledger.update(open);
    for (const { ledger } of accounts.constraints) ledger.update(open);
    this.looked += open.length + 100;
    if (this.broken.length === 0) this.search.best.offerSites(open, this.cost);
  }
}
