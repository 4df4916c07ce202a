// What a result says of its clients and of today's sites, for the terminal.
import type { Baseline, Result } from '@roundtable/facility-location';
import { objectiveOf, type Wording, wordRules } from '@roundtable/facility-location/question';
import { counted, formatNumber, listed, percent, styleFor } from '../terminal/wording.js';

export function wordingOf(result: Result, unit?: string): Wording {
  return objectiveOf(result).word(result, styleFor(unit));
}

/** Every plot of a study may be a group that binds, and the first few are those that cost most. */
const MOST_GROUPS = 3;

/** A line for each rule that binds. */
export function describeRules(result: Result, unit?: string): string[] {
  const sentences = wordRules(result, styleFor(unit));
  const groups = result.rules?.filter(({ binds, group }) => binds && group !== undefined) ?? [];
  const rest = groups.length - MOST_GROUPS;
  if (rest < 2) return sentences;
  return [...sentences.slice(0, -rest), `${formatNumber(rest)} more limits of groups bind.`];
}

/** A site that stands anywhere is known by the place nearest to it. */
export function siteNames({ sites }: Pick<Result, 'sites'>): string[] {
  return sites.map(({ id, near = id }) => (near === id ? id : `${id} (near ${near})`));
}

/** Shares that make a whole may sum to this much less than 1. */
const ROUNDING = 1e-9;

function servedInPart({ assignments }: Result): string[] {
  const served = new Map<string, number>();
  for (const { client, share } of assignments) {
    if (share !== undefined) served.set(client, (served.get(client) ?? 0) + share);
  }
  return [...served].filter(([, share]) => share < 1 - ROUNDING).map(([client]) => client);
}

/** Who is left out, and how full the sites are. */
export function describeService(result: Result): string[] {
  const { unserved, coverage, sites, assignments } = result;
  const { leftOut = 'unserved', total } = wordingOf(result);
  const lines: string[] = [];
  if (unserved?.length) {
    const label = leftOut[0].toUpperCase() + leftOut.slice(1);
    lines.push(`${label}, ${counted(unserved.length, 'client')}: ${listed(unserved, 100)}`);
  }
  const partly = servedInPart(result);
  if (partly.length > 0) {
    lines.push(`Partly ${leftOut}, ${counted(partly.length, 'client')}: ${listed(partly, 100)}`);
  }
  if (coverage && total === undefined) {
    lines.push(`It serves ${percent(coverage.covered, coverage.total)} of demand.`);
  }
  const limited = sites.flatMap(({ id, load = 0, capacity }) =>
    capacity ? { id, load, capacity } : [],
  );
  if (limited.length === 0) return lines;
  const load = limited.reduce((sum, site) => sum + site.load, 0);
  const capacity = limited.reduce((sum, site) => sum + site.capacity, 0);
  const full = limited.filter((site) => site.load >= 0.99 * site.capacity).map(({ id }) => id);
  const fullest = full.length > 0 ? ` At 99% or more: ${listed(full, 80)}` : '';
  lines.push(`The sites are ${percent(load, capacity)} full.${fullest}`);
  const shared = assignments.filter(({ client }, at) => client === assignments[at + 1]?.client);
  const split = new Set(shared.map(({ client }) => client)).size;
  return split > 0 ? [...lines, `Split between sites: ${counted(split, 'client')}.`] : lines;
}

/** Today's figure, and what the plan changes of it. */
function describeSaving(
  result: Result,
  { cost, saving, lowerBound, certainSaving }: Baseline,
): string {
  if (cost === null || saving === null) return 'some clients have no route.';
  const { quantity, total, change } = wordingOf(result);
  const effectOf = (gain: number, from: number, size: string): string => {
    if (gain === 0) return 'The plan does no better and no worse.';
    const share = from > 0 ? ` (${percent(Math.abs(gain), from)})` : '';
    return `The plan ${change?.(size, gain < 0) ?? `${gain < 0 ? 'adds' : 'saves'} ${size}${share}`}.`;
  };
  const state =
    total === undefined
      ? `${quantity} ${formatNumber(cost)}`
      : `${percent(total - cost, total)} covered`;
  if (certainSaving === undefined || lowerBound === undefined) {
    return `${state}. ${effectOf(saving, cost, formatNumber(Math.abs(saving)))}`;
  }
  const atBest =
    total === undefined
      ? formatNumber(lowerBound, 'down')
      : percent(total - lowerBound, total, 'up');
  const certain =
    certainSaving > 0
      ? effectOf(certainSaving, lowerBound, `at least ${formatNumber(certainSaving, 'down')}`)
      : 'It is not certain that the plan is better.';
  return `${state} in the best assignment found, and at best ${atBest}. ${certain}`;
}

export function describeBaseline(result: Result): string[] {
  const { baseline } = result;
  if (!baseline) return [];
  const { open, opens, closes, moved, isFeasible, isUndecided } = baseline;
  const miss = open.length === 1 ? 'misses' : 'miss';
  const fault = isUndecided ? ' for which no assignment was found' : ` that ${miss} the terms`;
  const today = `Today, with ${counted(open.length, 'site')}${isFeasible ? '' : fault}`;
  const lines = ['', `${today}: ${describeSaving(result, baseline)}`];
  const isNew = new Set(opens);
  const sites = result.sites.filter(({ id }) => isNew.has(id));
  if (opens.length > 0) lines.push(`Opens: ${listed(siteNames({ sites }))}`);
  if (closes.length > 0) lines.push(`Closes: ${listed(closes)}`);
  const hasUnserved = baseline.unserved.length > 0 || result.unserved?.length;
  const change = hasUnserved ? 'Gain, lose or change a site' : 'Served from elsewhere';
  return [...lines, `${change}: ${counted(moved.length, 'client')}.`];
}
