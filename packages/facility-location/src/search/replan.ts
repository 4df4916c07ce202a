import { union } from './candidates.js';
import type { Descent } from './descent.js';
import { dive } from './dive.js';
import { borrow, kick, round } from './improve.js';
import { openAll, reachCount, searchAround } from './neighbourhood.js';
import type { Prover } from './prover.js';
import { offer, type Search } from './search.js';
import type { Work } from './work.js';

/** Building and sorting a list entry costs about as much as reading this many. */
const EFFORT_PER_LISTED = 20;

/** Builds plans from the relaxation's openings. Each takes over what was better in the last. */
export class Planner {
  effort = 0;
  private attempts = 0;

  constructor(
    private readonly search: Search,
    private readonly prover: Prover,
    /** The best plan with any number of sites. With K, the surcharge keeps its number close. */
    private parent: Int32Array,
  ) {}

  *attempt(kickEffort: number): Work {
    const { search, prover, parent } = this;
    const { model, best, random } = search;
    const { relaxation } = prover;
    const incumbent = best.open ?? parent;
    const ceiling = best.cost + Math.abs(relaxation.surcharge);
    const descent = yield* searchAround(
      model,
      prover.core(union(parent, incumbent)),
      incumbent,
      3,
      ceiling,
    );
    descent.surcharge = relaxation.surcharge;
    yield* openAll(descent, model.kept);
    // Plain rounding comes first because it is cheap, and often enough for the gap that was asked.
    if (this.attempts++ === 0) yield* round(descent, relaxation, () => 1);
    else {
      const guide = yield* dive(model, relaxation, union(prover.support(), incumbent), random);
      this.effort += guide.effort;
      yield* round(descent, guide, () => 0.5 + random());
    }

    yield* this.polish(descent, parent, kickEffort);
    this.parent = Int32Array.from(descent.service.open).sort();
    if (model.sitesWanted) {
      yield* reachCount(descent, model.sitesWanted);
      descent.swapsOnly = true;
      yield* this.polish(descent, incumbent, kickEffort);
    }
    this.effort += descent.service.effort + EFFORT_PER_LISTED * descent.service.lists.size;
  }

  private *polish(descent: Descent, other: Int32Array, kickEffort: number): Work {
    const { search } = this;
    yield* descent.descend();
    yield* borrow(descent, other);
    offer(search, descent);
    if (search.isDone()) return;
    yield* kick(descent, this.disputedSites(descent), kickEffort, search.random);
    yield* descent.descend();
    offer(search, descent);
  }

  /** Where plan and relaxation disagree there is something to gain. The more open, the more often. */
  private disputedSites({ service }: Descent): Int32Array {
    const { openings } = this.prover.relaxation;
    const disputed = this.prover.support().filter((site) => !service.isOpen[site]);
    const tickets = [...disputed].flatMap((site) =>
      Array<number>(Math.ceil(8 * openings[site])).fill(site),
    );
    return tickets.length > 0 ? Int32Array.from(tickets) : service.lists.candidates;
  }
}
