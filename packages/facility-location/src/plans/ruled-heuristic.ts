import type { LagrangianDual } from '../bounds/dual.js';
import { union } from '../model/candidates.js';
import { permittedSet } from '../model/limits.js';
import type { Search } from '../model/search.js';
import { sumOver } from '../question/site-limits.js';
import type { Work } from '../work.js';
import { dive } from './dive.js';
import { RuledSearch } from './ruled-search.js';

/** Openings are shaken by up to this share before they are rounded. */
const NOISE = 0.3;

/** Builds plans under rules from the relaxation's openings. */
export class RuledHeuristic {
  effort = 0;
  private attempts = 0;

  constructor(
    private readonly search: Search,
    private readonly dual: LagrangianDual,
    private readonly first: Int32Array,
  ) {}

  *attempt(): Work {
    const { search, dual } = this;
    const { model, best, random, budget } = search;
    const incumbent = best.open?.length ? best.open : this.first;
    const sites = union(dual.support(), incumbent);
    const isFirst = this.attempts++ === 0;
    const guide = isFirst ? dual.relaxation : yield* dive(dual.relaxation, sites, random);
    const claims = guide.openings.map((opening) => opening * (1 + NOISE * random()));
    const count = Math.round(sumOver(sites, guide.openings));
    const rounded = permittedSet(model, sites, claims, count);
    const candidates = dual.core(union(rounded, incumbent));
    const reference = rounded.length > 0 ? rounded : incumbent;
    const local = yield* RuledSearch.among(
      search,
      candidates,
      reference,
      dual.relaxation.multipliers,
    );
    yield* local.descendFrom(rounded);
    yield* local.tabu(
      budget.for('afterRounding', { pairs: candidates.length * model.clients.length }),
    );
    this.effort += local.effort + (isFirst ? 0 : guide.effort);
  }
}
