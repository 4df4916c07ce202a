// Columns that say yes or no of each site, or give its status in a word.

import type { Context, SITE_MARKS } from '../reading.js';
import { isAbsent } from '../tables/number-spelling.js';
import { quote } from '../wording.js';
import { badRow } from './bad-rows.js';
import { type Block, placeOf, rowOf, textOf } from './block.js';
import { labelKey } from './ids.js';

export type SiteMark = (typeof SITE_MARKS)[number];

const STATUSES = {
  yes: /^(1([.,]0+)?|y|yes|t|true|x|✓|✔|ja?|wahr|oui|vrai|s[ií]|sim)$/i,
  no: /^(0([.,]0+)?|n|no|f|false|nein|falsch|non|faux|não)$/i,
  standing:
    /^(open|existing|current|operating|required|mandatory|fixed|locked|keep|kept|must( open)?)$/i,
  candidate:
    /^(candidate|new|proposed|potential|possible|planned|optional|allowed|available|chosen)$/i,
  barred: /^(closed|forbid(den)?|excluded?|prohibited|banned|blocked|unavailable|competitor)$/i,
};
export type Status = keyof typeof STATUSES;

/** What each mark asks of a site, and the status that answers yes. */
export const MARKS: Readonly<Record<SiteMark, { question: string; status: Status }>> = {
  baseline: { question: 'is open today', status: 'standing' },
  keep: { question: 'must stay open', status: 'standing' },
  forbid: { question: 'must not open', status: 'barred' },
};

/** Whether a status only says how things are today, as `existing` does and `required` does not. */
export function describesToday(text: string): boolean {
  return /^(open|existing|current|operating|closed)$/.test(labelKey(text));
}

/** An empty cell says no. */
export function statusOf(text: string): Status | undefined {
  if (isAbsent(text)) return 'no';
  const word = labelKey(text);
  return (Object.keys(STATUSES) as Status[]).find((status) => STATUSES[status].test(word));
}

/** 1 for yes and 0 for no. An empty cell is worth `block.absent`, by default 0. */
export function readMarks(block: Block, mark: SiteMark, context: Context): Float64Array {
  const { grid, rows, columns, absent = 0 } = block;
  return new Float64Array((rows[1] - rows[0]) * columns.length).map((_, at) => {
    const text = textOf(block, at);
    if (isAbsent(text)) return absent;
    const status = statusOf(text);
    const complaint = (): string =>
      `${placeOf(block, at)}: ${quote(text)} does not say whether the site ` +
      `${MARKS[mark].question}. Write yes or no.`;
    if (status === undefined) badRow(context, grid, rowOf(block, at), complaint);
    return Number(status === 'yes' || status === MARKS[mark].status);
  });
}
