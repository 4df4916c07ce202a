// From a file and the problem flags to what the solver and the verifier take.
import { existsSync } from 'node:fs';
import type { Result, SolveOptions, Terms, WithUnits } from '@roundtable/facility-location';
import { allTerms, problemTerms, searchTerms } from '@roundtable/facility-location/question';
import { type Reading, readProblem, termsFromFile, warningsAboutPlan } from '@roundtable/formats';
import { UsageError } from './failure.js';
import type { ProblemSettings, SolveSettings } from './flags/solving.js';
import { present } from './outputs.js';
import { warn } from './terminal/output.js';

export type FileSettings = Pick<
  ProblemSettings,
  'sites' | 'keepSites' | 'clients' | 'suppliers' | 'roads'
>;

export interface Stated {
  readonly reading: Reading;
  readonly terms: Terms;
  /** The number of sites to open is the file's own. */
  readonly isOpenFromFile: boolean;
}

/** Prints the reading's warnings at once, since they may explain a failure that follows. */
export async function stateProblem(input: string, settings: ProblemSettings): Promise<Stated> {
  const count = settings.sites?.find((path) => /^\d+$/.test(path) && !existsSync(path));
  if (count !== undefined) {
    throw new UsageError(
      `--sites takes a file of candidate sites. To open ${count}, pass --open ${count}.`,
    );
  }
  const read = await readProblem(input, settings);
  warn(read.warnings);
  const given = termsOf(settings, read.problem.sites.ids);
  const { terms, warnings } = termsFromFile(read, { ...settings, ...given });
  warn(warnings);
  return {
    reading: { ...read, warnings: [...read.warnings, ...warnings] },
    terms: { ...given, ...terms, maxDistance: terms.maxDistance, service: terms.service },
    isOpenFromFile: terms.open !== given.open,
  };
}

/** The settings that a table of terms declares. */
function valuesFor(table: object, settings: object, siteIds: readonly string[] = []): object {
  const entries = Object.entries(settings).filter(([key]) => key in table);
  return Object.fromEntries(
    entries.map(([key, value]) => [
      key,
      allTerms[key].kind === 'ids' && value ? splitIds(value, siteIds) : value,
    ]),
  );
}

export function termsOf(settings: ProblemSettings, siteIds: readonly string[]): WithUnits<Terms> {
  return valuesFor(problemTerms, settings, siteIds);
}

/** The files that the flags name beside the input. */
export function filesOf(settings: FileSettings): string[] {
  const { sites = [], keepSites = [], clients, suppliers, roads } = settings;
  return present([...sites, ...keepSites, clients, suppliers, roads]);
}

/** Adds what makes a plan doubtful to its warnings. */
export function withDoubts(reading: Reading, result: Result): Result {
  return { ...result, warnings: warningsAboutPlan(reading, result) };
}

export function searchOptionsOf(
  settings: Omit<SolveSettings, keyof typeof problemTerms>,
  wrapUp: AbortSignal,
): SolveOptions {
  const { rulingSet, seed, transport, deadline, timeLimit } = settings;
  return {
    ...valuesFor(searchTerms, settings),
    rulingSet,
    seed,
    transport,
    deadline,
    wrapUp,
    // The user's clock started with the process.
    timeLimit: timeLimit && Math.max(0, timeLimit - process.uptime()),
  };
}

/** A comma, then an id in quotes or whatever precedes the next comma. */
const ITEM = /,(?:\s*"((?:[^"]|"")*)"\s*(?=,|$)|[^,]*)/g;

/**
 * Splits comma-separated lists of ids. An id with a comma in it may be quoted as in CSV, and needs
 * no quotes if it is among the `known` ones.
 */
function splitIds(lists: readonly string[], known: readonly string[]): string[] {
  const withCommas = new Set(known.filter((id) => id.includes(',')));
  const mostItems = [...withCommas].reduce((most, id) => Math.max(most, id.split(',').length), 1);
  return lists.flatMap((list) => {
    const items = [...`,${list}`.matchAll(ITEM)];
    const ids: string[] = [];
    for (let at = 0; at < items.length; ) {
      const quoted: string | undefined = items[at][1];
      let span = quoted === undefined ? mostItems : 1;
      while (span > 1 && !withCommas.has(asTyped(items.slice(at, at + span)))) span--;
      ids.push(quoted?.replaceAll('""', '"') ?? asTyped(items.slice(at, at + span)));
      at += span;
    }
    return ids.filter((id) => id !== '');
  });
}

function asTyped(items: readonly RegExpExecArray[]): string {
  const joined = items.map(([item]) => item).join('');
  return joined.slice(1).trim();
}
