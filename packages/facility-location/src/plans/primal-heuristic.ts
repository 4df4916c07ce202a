import type { LagrangianDual } from '../bounds/dual.js';
import { union } from '../model/candidates.js';
import type { Search } from '../model/search.js';
import type { Work } from '../work.js';
import type { Descent } from './descent.js';
import { dive } from './dive.js';
import { kick, round } from './improve.js';
import { offer, openAll, reachCount, searchAround } from './neighbourhood.js';
import { recombine } from './recombine.js';

/** Building and sorting a list entry costs about as much as reading this many. */
const EFFORT_PER_LISTED = 20;
/** With K, later attempts vary the surcharge, to learn what regions would do with more sites or fewer. */
const SETTLED = 3;
const JITTER = 0.25;
const REMEMBERED = 6;

/** Builds plans from the relaxation's openings. Each takes over what was better in the last. */
export class PrimalHeuristic {
  effort = 0;
  private attempts = 0;
  private recent: Int32Array[] = [];

  constructor(
    private readonly search: Search,
    private readonly dual: LagrangianDual,
    /** The best plan with any number of sites. With K, the surcharge keeps its number close. */
    private parent: Int32Array,
  ) {}

  *attempt(kickEffort: number): Work {
    const { search, dual, parent } = this;
    const { model, best, random } = search;
    const { relaxation } = dual;
    const incumbent = best.open ?? parent;
    const ceiling = best.cost + Math.abs(relaxation.surcharge);
    const descent = yield* searchAround(
      model,
      dual.core(union(parent, incumbent, ...this.recent)),
      incumbent,
      3,
      ceiling,
    );
    descent.surcharge = relaxation.surcharge;
    yield* openAll(descent, model.kept);
    // Plain rounding comes first because it is cheap, and often enough for the gap that was asked.
    if (this.attempts++ === 0) yield* round(descent, relaxation, () => 1);
    else {
      const sites = union(dual.support(), incumbent);
      const guide = yield* dive(relaxation, sites, random);
      if (this.attempts > SETTLED)
        descent.surcharge *= 1 + JITTER * random() * (-1) ** this.attempts;
      this.effort += guide.effort;
      yield* round(descent, guide, () => 0.5 + random());
    }

    yield* this.polish(descent, [parent], kickEffort);
    this.parent = Int32Array.from(descent.plan.open).sort();
    if (model.sitesWanted) {
      yield* reachCount(descent, model.sitesWanted);
      descent.swapsOnly = true;
      yield* this.polish(descent, [incumbent], kickEffort);
      this.recent = [this.parent, ...this.recent].slice(0, REMEMBERED);
      descent.surcharge = relaxation.surcharge;
      if (this.attempts > SETTLED) yield* this.polish(descent, this.recent, 0);
    }
    this.effort += descent.plan.effort + EFFORT_PER_LISTED * descent.plan.lists.size;
  }

  private *polish(descent: Descent, others: Int32Array[], kickEffort: number): Work {
    const { search } = this;
    yield* descent.descend();
    yield* recombine(descent, others);
    offer(search.best, descent);
    if (search.isDone()) return;
    yield* kick(descent, this.disputedSites(descent), kickEffort, search.random);
    yield* descent.descend();
    offer(search.best, descent);
  }

  /** Where plan and relaxation disagree there is something to gain. The more open, the more often. */
  private disputedSites({ plan }: Descent): Int32Array {
    const { openings } = this.dual.relaxation;
    const disputed = this.dual.support().filter((site) => !plan.isOpen[site]);
    const tickets = [...disputed].flatMap((site) =>
      Array<number>(Math.ceil(8 * openings[site])).fill(site),
    );
    return tickets.length > 0 ? Int32Array.from(tickets) : plan.lists.candidates;
  }
}
