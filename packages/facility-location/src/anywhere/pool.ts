// Column generation: the ordinary relaxation and search run on a pool of positions, which takes up
// those that the prices overload.
import { loadsOf } from '../bounds/cuts.js';
import { LagrangianDual } from '../bounds/dual.js';
import { Budget } from '../model/budget.js';
import { Incumbent } from '../model/incumbent.js';
import { costOfSites } from '../model/plan.js';
import type { Search } from '../model/search.js';
import { PrimalHeuristic } from '../plans/primal-heuristic.js';
import type { Work } from '../work.js';
import type { Field } from './field.js';
import { between, type Position, type Vector } from './surface.js';
import type { Peak } from './survey.js';

/** Positions for each open site, and beside those: that stay though they are closed, and that join. */
const STAYING = { perSite: 20, base: 60 };
const JOINING = { perSite: 6, base: 20 };
/** The prices start near their answer, so their first steps are short. */
const FIRST_BALANCE = 0.1;
const EPOCHS = 4;

interface Column {
  readonly position: Position;
  readonly opening: number;
}

export class Pool {
  /** List entries read. */
  effort = 0;
  private columns: Column[];
  private balance = FIRST_BALANCE;
  /** The last run of the relaxation, with the positions of its free sites. */
  private last: { search: Search; dual: LagrangianDual; free: Position[] } | undefined;

  /** `prices` go by client. The pool starts with `plan`, and with some clients from all over. */
  constructor(
    private readonly field: Field,
    plan: readonly Position[],
    public prices: Float64Array,
    public surcharge: number,
    private readonly random: () => number,
  ) {
    const { clients } = field.model;
    const stride = Math.ceil(clients.length / (STAYING.base + STAYING.perSite * plan.length));
    const spread = [...clients.filter((_, at) => at % stride === 0)];
    this.columns = [
      ...plan.map((position) => ({ position, opening: 1 })),
      ...spread.map((client) => ({ position: field.positionOfClient(client), opening: 0 })),
    ];
  }

  /** The load at which a free site breaks even. */
  get budget(): number {
    return Math.max(0, this.field.openingCost + this.surcharge);
  }

  /** Takes up the highest peaks that lie apart from each other. */
  admit(peaks: readonly Peak[], sites: number): void {
    const { field } = this;
    const taken: Vector[] = [];
    for (const { vector, client, width } of peaks.toSorted((a, b) => b.load - a.load)) {
      if (taken.length >= JOINING.base + JOINING.perSite * sites) break;
      if (taken.some((other) => between(vector, other) < width)) continue;
      taken.push(vector);
      const position =
        client < 0 ? field.surface.positionOf(vector) : field.positionOfClient(client);
      this.columns.push({ position, opening: 0 });
    }
  }

  /**
   * Moves the prices on. The sites of `plan` join even if the pool has them: a site can open only
   * once, so the relaxation would let it be overloaded unless it has a twin.
   */
  *relax(plan: readonly Position[]): Work {
    const { field, prices, surcharge, random } = this;
    const columns = [...plan.map((position) => ({ position, opening: 0 })), ...this.columns];
    const free = columns.map(({ position }) => position);
    const model = field.modelWith(free);
    const first = field.kept.length;
    const open = Int32Array.from({ length: first + plan.length }, (_, site) => site);
    const best = new Incumbent(model);
    best.offerSites(open, costOfSites(model, open));
    const start = { open, prices, surcharge, radii: model.costs };
    const dual = new LagrangianDual(model, best, start, open);
    const { relaxation } = dual;
    for (const [at, { opening }] of columns.entries()) relaxation.openings[first + at] = opening;
    relaxation.steps.balance = this.balance;
    yield* relaxation.consider(model.sites.toSorted());
    for (let epoch = 0; epoch < EPOCHS; epoch++) yield* relaxation.epoch();

    this.prices = relaxation.pricesByClient;
    this.surcharge = relaxation.surcharge;
    this.balance = relaxation.steps.balance;
    this.effort += relaxation.effort;
    const search = { model, best, start, random, budget: new Budget(), isDone: () => false };
    this.last = { search, dual, free };
    const loads = loadsOf(relaxation.lists, relaxation.prices);
    const moved = free.map((position, at) => ({
      position,
      opening: relaxation.openings[first + at],
      load: loads[first + at],
    }));
    this.columns = withTwinsMerged(moved)
      .sort((a, b) => b.load - a.load)
      .filter(
        ({ opening }, at) => opening > 0 || at < STAYING.base + STAYING.perSite * open.length,
      );
  }

  /** The best plan that the search finds among the pool, from the last relaxation. */
  *plan(kickEffort: number): Work<Position[] | undefined> {
    if (!this.last) return undefined;
    const { search, dual, free } = this.last;
    const { cost } = search.best;
    const heuristic = new PrimalHeuristic(search, dual, search.start.open);
    yield* heuristic.attempt(kickEffort);
    this.effort += heuristic.effort;
    if (search.best.cost === cost) return undefined;
    const first = this.field.kept.length;
    return [...(search.best.open ?? [])].flatMap((site) =>
      site < first ? [] : [free[site - first]],
    );
  }
}

function withTwinsMerged<Own extends Column>(columns: readonly Own[]): Own[] {
  const byPosition = new Map<string, Own>();
  for (const column of columns) {
    const key = column.position.join();
    const opening = Math.min(1, column.opening + (byPosition.get(key)?.opening ?? 0));
    byPosition.set(key, { ...column, opening });
  }
  return [...byPosition.values()];
}
