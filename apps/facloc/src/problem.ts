// From a file and the problem flags to what the solver and the verifier take.
import type { Terms } from '@roundtable/facility-location';
import { type Reading, readProblem } from '@roundtable/formats';
import { splitIds } from './flags/ids.js';
import type { ProblemSettings } from './flags/solving.js';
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
  const isOpenFromFile =
    reading.open !== undefined && settings.open === undefined && !ignoreCosts && !costs;
  const terms = termsOf(settings, ids);
  return {
    reading,
    terms: isOpenFromFile ? { ...terms, open: reading.open } : terms,
    isOpenFromFile,
  };
}

export function termsOf(settings: ProblemSettings, siteIds: readonly string[]): Terms {
  const { openingCost, costPerDistance, open, maxDistance } = settings;
  const [keep, forbid] = [settings.keep, settings.forbid].map(
    (lists) => lists && splitIds(lists, siteIds),
  );
  return { openingCost, costPerDistance, open, keep, forbid, maxDistance };
}
