import { splitRanks } from '@roundtable/core/transport';
import type { Answer, Share } from '../roll-call.js';
import { plural, rankRange } from '../text.js';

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
  present: readonly Answer[],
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
  const refusals = present.flatMap(({ name, refusal }) =>
    refusal === undefined ? [] : [`Host ${name} was refused: it ${refusal}.`],
  );
  return {
    problems: [headcount(able, wanted), ...[...misfits, ...refusals].slice(0, MOST_NAMED)],
    isFinal: holders.length >= (wanted ?? Infinity),
  };
}

function headcount(able: readonly Answer[], wanted: number | undefined): string {
  const names = able.map(({ name }) => name).sort();
  const more = names.length > MOST_NAMED ? ', ...' : '';
  const who = names.length > 0 ? ` (${names.slice(0, MOST_NAMED).join(', ')}${more})` : '';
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
