import { InputError } from '@roundtable/metrics';
import type { Context } from '../reading.js';
import { type Grid, originOf, withoutRows } from '../tables/grid.js';
import { counted, grouped } from '../wording.js';

/** Rows whose fault is spelt out, and rows that are at least named. */
const [EXPLAINED, NAMED] = [10, 100];
/** With more bad rows than this, it is the reading of the table that is wrong. */
const MOST = 1_000_000;

/** Notes a row's first fault, so that reading can go on and find the other bad rows. */
export function badRow(
  { badRows }: Context,
  grid: Grid,
  row: number,
  complaint: () => string,
): void {
  if (badRows === undefined || badRows.size >= MOST) throw new InputError(complaint());
  const origin = originOf(grid, row);
  if (!badRows.has(origin)) badRows.set(origin, complaint);
}

/** Reads a grid and refuses all its bad rows at once or, if asked to, reads it again without them. */
export function withSoundRows<Content>(
  whole: Grid,
  context: Context,
  read: (grid: Grid, context: Context) => Content,
): Content {
  const { options, warnings, seen } = context;
  const saidBefore = warnings.length;
  const skipped = new Map<number, () => string>();
  // Origins are counted from this grid, whatever was left out of it before.
  const base = whole.origin ? { ...whole, origin: (row: number) => row } : whole;
  for (;;) {
    const badRows = new Map<number, () => string>();
    try {
      const content = read(withoutRows(base, [...skipped.keys()]), { ...context, badRows });
      if (badRows.size === 0) {
        if (skipped.size > 0) {
          warnings.push(
            `Left out ${counted(skipped.size, 'row')} that cannot be read: ${describe(base, skipped)}`,
          );
        }
        return content;
      }
    } catch (error) {
      // What fails after a bad row may only be its consequence.
      if (!(error instanceof InputError) || badRows.size === 0) throw error;
    }
    const leavesRows = badRows.size < Math.min(MOST, seen.cells?.size ?? base.rows);
    if (!options.skipBadRows || !leavesRows) {
      const rows = badRows.size > 1 ? `these ${grouped(badRows.size)} rows` : 'this row';
      const offer = leavesRows ? ` To leave out ${rows}, pass --skip-bad-rows.` : '';
      throw new InputError(describe(base, badRows) + offer);
    }
    for (const [row, complaint] of badRows) skipped.set(row, complaint);
    warnings.length = saidBefore;
  }
}

function describe(grid: Grid, badRows: ReadonlyMap<number, () => string>): string {
  const sorted = [...badRows].sort(([a], [b]) => a - b);
  const lines = sorted.slice(0, EXPLAINED).map(([, complaint]) => complaint());
  const others = sorted
    .slice(EXPLAINED, NAMED)
    .map(([row]) => grid.place(row).slice(grid.name.length + 2));
  if (sorted.length > NAMED) others.push(`and ${grouped(sorted.length - NAMED)} more`);
  if (others.length > 0) lines.push(`Also ${others.join(', ')}.`);
  return lines.join(' ');
}
