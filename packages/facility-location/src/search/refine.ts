import type { Best } from '../best.js';
import type { Model } from '../model.js';
import { spreadAround, union } from './candidates.js';
import type { Descent } from './descent.js';
import { borrow, kick, round } from './improve.js';
import { openAll, reachCount, searchAround } from './neighbourhood.js';
import { Prover, type Start } from './prover.js';
import type { Work } from './work.js';

/** The search's allowance, in list entries read. Counting work keeps the result deterministic. */
const EFFORT = { base: 6e8, perClient: 2e4 };
/** Rounds that the allowance cannot cut, and the least that a round spends on kicks. */
const LEAST = { rounds: 4, kickEffort: 2e6 };
/** The search ends once this many rounds together have closed less than this share of the gap. */
const STALL = { rounds: 4, share: 0.02 };
const FIRST_CANDIDATES_PER_SITE = 12;

export interface Search {
  readonly model: Model;
  readonly best: Best;
  readonly start: Start;
  readonly random: () => number;
  isDone(): boolean;
  /** The share of the allowance that is spent. */
  share: number;
}

function offer({ best }: Search, { service }: Descent): void {
  best.offerSolution(service.open, service.exactCost());
}

/** Descends from the best plan so far. */
export function* descendFrom(search: Search, open: Int32Array): Work {
  const { model, best, start } = search;
  const candidates = yield* spreadAround(model, open, FIRST_CANDIDATES_PER_SITE, start.radii);
  const descent = yield* searchAround(model, candidates, open, 3, best.cost);
  descent.swapsOnly = model.sitesWanted > 0;
  yield* openAll(descent, open);
  yield* descent.descend();
  offer(search, descent);
}

/** Alternates between raising the bound and building plans from the relaxation's openings. */
export function* closeGap(search: Search, open: Int32Array): Work {
  const { model, best, start, isDone } = search;
  const allowance = EFFORT.base + EFFORT.perClient * model.clients.length;
  const prover = new Prover(model, best, start, open);
  yield* prover.prepare();
  const gaps: number[] = [];
  let parent = open;
  let planEffort = 0;
  for (let pass = 0; !isDone(); pass++) {
    const before = prover.effort;
    yield* prover.advance(pass === 0 ? 3 : Math.min(2 + pass, 8), isDone);
    if (isDone()) return;
    const kickEffort = pass * Math.max(LEAST.kickEffort, (prover.effort - before) * 0.3);
    const descent = yield* replan(search, prover, parent, pass, kickEffort);
    parent = Int32Array.from(descent.service.open).sort();
    if (model.sitesWanted && !isDone()) yield* fixCount(search, prover, descent, kickEffort);
    planEffort += descent.service.effort + 20 * descent.service.lists.size;

    search.share = Math.min(1, (prover.effort + planEffort) / allowance);
    gaps.push(best.gap);
    const hasStalled = best.gap > (1 - STALL.share) * gaps[pass - STALL.rounds];
    if (hasStalled || (search.share === 1 && gaps.length >= LEAST.rounds)) return;
  }
}

/** A plan with any number of sites. With K, the relaxation's surcharge brings the number close. */
function* replan(
  search: Search,
  prover: Prover,
  parent: Int32Array,
  pass: number,
  kickEffort: number,
): Work<Descent> {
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
  yield* round(descent, relaxation, () => (pass === 0 ? 1 : 0.5 + random()));
  yield* descent.descend();
  yield* borrow(descent, parent);
  if (!model.sitesWanted) offer(search, descent);
  if (search.isDone()) return descent;
  yield* kick(descent, kickPool(prover, descent), kickEffort, random);
  yield* descent.descend();
  if (!model.sitesWanted) offer(search, descent);
  return descent;
}

function* fixCount(search: Search, prover: Prover, descent: Descent, kickEffort: number): Work {
  yield* reachCount(descent, search.model.sitesWanted);
  descent.swapsOnly = true;
  yield* descent.descend();
  if (search.best.open) yield* borrow(descent, search.best.open);
  yield* kick(descent, kickPool(prover, descent), kickEffort / 2, search.random);
  yield* descent.descend();
  offer(search, descent);
}

/** Where plan and relaxation disagree, there is something to gain. */
function kickPool(prover: Prover, { service }: Descent): Int32Array {
  const { openings } = prover.relaxation;
  const disputed = prover.support().filter((site) => !service.isOpen[site]);
  const tickets = [...disputed].flatMap((site) =>
    Array<number>(Math.ceil(8 * openings[site])).fill(site),
  );
  return tickets.length > 0 ? Int32Array.from(tickets) : service.lists.candidates;
}
