// From a file and the problem flags to what the solver and the verifier take.
import type { SolveOptions, Terms } from '@roundtable/facility-location';
import { type Reading, readProblem } from '@roundtable/formats';
import { splitIds } from './flags/ids.js';
import type { ProblemSettings, SolveSettings } from './flags/solving.js';
import { warn } from './terminal/output.js';

export interface Stated {
  readonly reading: Reading;
  readonly terms: Terms;
  /** The number of sites to open is the file's own. */
  readonly isOpenFromFile: boolean;
}

/** Prints the reading's warnings at once, since they may explain a failure that follows. */
export async function stateProblem(input: string, settings: ProblemSettings): Promise<Stated> {
  const ignoreCosts = settings.openingCost !== undefined;
  const reading = await readProblem(input, { ...settings, ignoreCosts });
  warn(reading.warnings);
  const { ids, costs } = reading.problem.sites;
  const { objective = 'cost' } = settings;
  const isOpenFromFile =
    reading.open !== undefined &&
    settings.open === undefined &&
    (objective === 'cost' ? !ignoreCosts && !costs : objective !== 'fewest');
  const given = termsOf(settings, ids);
  const terms = { ...given, baseline: given.baseline ?? reading.baseline };
  return {
    reading,
    terms: isOpenFromFile ? { ...terms, open: reading.open } : terms,
    isOpenFromFile,
  };
}

export function termsOf(settings: ProblemSettings, siteIds: readonly string[]): Terms {
  const { openingCost, costPerDistance, open, maxDistance } = settings;
  const { objective, capacity, split, unservedCost } = settings;
  const capacitated = settings.capacitated || (capacity ?? settings.capacityColumn) !== undefined;
  const [keep, forbid, baseline] = [settings.keep, settings.forbid, settings.baseline].map(
    (lists) => lists && splitIds(lists, siteIds),
  );
  return {
    ...{ openingCost, costPerDistance, open, keep, forbid, maxDistance },
    ...{ objective, capacitated, capacity, split, unservedCost, baseline },
  };
}

export function searchOptionsOf(
  settings: Omit<SolveSettings, 'open' | 'openingCost'>,
  wrapUp: AbortSignal,
): SolveOptions {
  const { rulingSet, refine, gap, exact, seed, transport, deadline, timeLimit } = settings;
  return {
    ...{ rulingSet, refine, gap, exact, seed, transport, deadline, wrapUp },
    // The user's clock started with the process.
    timeLimit: timeLimit && Math.max(0, timeLimit - process.uptime()),
  };
}
