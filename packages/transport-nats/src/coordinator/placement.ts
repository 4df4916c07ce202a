import { splitRanks } from '@roundtable/core/transport';
import type { Answer, Share } from '../roll-call.js';
import { plural, rankRange } from '../text.js';
import type { Candidate } from './fitness.js';

export interface Placement {
  /** By seat. */
  readonly hosts: readonly Answer[];
  readonly boundaries: readonly number[];
}

/** Why the hosts at hand cannot be seated. */
export interface Shortfall {
  readonly problems: readonly string[];
  /** Enough hosts are here and they do not fit together, so waiting for more would not help. */
  readonly isFinal: boolean;
}

type Holder = Answer & { readonly share: Share };

const MOST_NAMED = 8;

/** Seats hosts for n shipped nodes, or, without n, for the nodes that they hold between them. */
export function place(
  present: readonly Candidate[],
  n: number | undefined,
  wanted: number | undefined,
): Placement | Shortfall {
  const able = present.filter((answer) => answer.refusal === undefined);
  const needed = wanted ?? 1;
  if (n !== undefined && able.length >= needed) {
    const hosts = able.slice(0, needed).sort((a, b) => a.name.localeCompare(b.name));
    return { hosts, boundaries: splitRanks(n, needed) };
  }
  const holders = able
    .filter((answer): answer is Holder => answer.share !== undefined)
    .sort((a, b) => a.share.first - b.share.first || a.name.localeCompare(b.name))
    // Of several with the same nodes, the rest stand by.
    .filter((holder, at, all) => all.findIndex((other) => holdsTheSame(other, holder)) === at);
  const misfits = holders.length > 0 ? misfitsOf(holders) : [];
  const areAsWanted = wanted === undefined || (holders.length <= wanted && wanted <= able.length);
  if (holders.length > 0 && misfits.length === 0 && areAsWanted) {
    const boundaries = [...holders.map(({ share }) => share.first), holders[0].share.n];
    return { hosts: holders, boundaries };
  }
  const cutOff = present.filter(({ isCutOff }) => isCutOff).length;
  return {
    problems: [headcount(able, wanted), ...misfits.slice(0, MOST_NAMED), ...refusalsOf(present)],
    isFinal:
      holders.length >= (wanted ?? Infinity) || (cutOff > 0 && able.length + cutOff >= needed),
  };
}

/** A sentence for each reason, since a whole fleet may be refused for the same one. */
export function refusalsOf(present: readonly Answer[]): string[] {
  const reasons = new Set(present.flatMap(({ refusal }) => refusal ?? []));
  return [...reasons].slice(0, MOST_NAMED).map((reason) => {
    const refused = present.filter(({ refusal }) => refusal === reason);
    return refused.length === 1
      ? `Host ${refused[0].name} was refused: it ${reason}.`
      : `Hosts ${namesOf(refused)} were refused: each ${reason}.`;
  });
}

function namesOf(hosts: readonly Answer[]): string {
  const names = hosts.map(({ name }) => name).sort();
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return names.slice(0, MOST_NAMED).join(', ') + more;
}

function headcount(able: readonly Answer[], wanted: number | undefined): string {
  const who = able.length > 0 ? ` (${namesOf(able)})` : '';
  const needs = wanted === undefined ? '' : ` of the ${wanted} wanted`;
  return `${plural(able.length, 'host')}${needs} joined${who}.`;
}

/** What keeps holdings, in order of their first rank, from tiling the ranks of one instance. */
function misfitsOf(holders: readonly Holder[]): string[] {
  const [{ name: reference, share: model }] = holders;
  const strangers = holders.flatMap(({ name, share }) => {
    const different = `Hosts ${reference} and ${name} hold different instances`;
    if (share.n !== model.n) return [`${different}, of ${model.n} and ${share.n} nodes.`];
    return share.digest === model.digest ? [] : [`${different}: their node ids disagree.`];
  });
  if (strangers.length > 0) return strangers;

  const misfits: string[] = [];
  let covered = 0;
  let coveredBy = '';
  for (const { name, share } of holders) {
    const end = share.first + share.count;
    if (share.first > covered) misfits.push(`No host holds ${rankRange(covered, share.first)}.`);
    if (share.first < covered) {
      const both = rankRange(share.first, Math.min(covered, end));
      misfits.push(`Hosts ${coveredBy} and ${name} both hold ${both}.`);
    }
    if (end > covered) [covered, coveredBy] = [end, name];
  }
  if (covered < model.n) misfits.push(`No host holds ${rankRange(covered, model.n)}.`);
  return misfits;
}

/** Whether one host can stand in for another. */
export function holdsTheSame({ share: a }: Answer, { share: b }: Answer): boolean {
  return a?.n === b?.n && a?.first === b?.first && a?.count === b?.count && a?.digest === b?.digest;
}
