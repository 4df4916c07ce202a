import { type Grid, rowTexts, TITLE_ROWS, textAt, withoutLastRow } from './grid.js';
import { type Mark, readSpelling } from './number-spelling.js';

const TOTAL = /^(grand )?(totals?|totale|totaal|sum|summe|gesamt):?$/i;

export function isTotalLabel(text: string): boolean {
  return TOTAL.test(text);
}

/** A last row of totals would double the demand. It must add up, since a place may be called Total. */
export function withoutTotals(grid: Grid, warnings: string[]): Grid {
  const last = grid.rows - 1;
  const texts = rowTexts(grid, last);
  if (!texts.some(isTotalLabel)) return grid;
  const addsUp = (column: number, mark: Mark): boolean => {
    const total = readSpelling(texts[column])[mark];
    if (!total) return false;
    let sum = 0;
    for (let row = last - 1; row >= 0; row--) {
      sum += readSpelling(textAt(grid, row, column))[mark] || 0;
      // The header and the title above the data may be numbers too.
      if (row < last - 1 && row < TITLE_ROWS && Math.abs(sum - total) <= 1e-4 * Math.abs(total))
        return true;
    }
    return false;
  };
  if (!texts.some((_, column) => addsUp(column, 'point') || addsUp(column, 'comma'))) {
    warnings.push(`${grid.place(last)}: this row was read as data. If it holds totals, remove it.`);
    return grid;
  }
  warnings.push(`${grid.place(last)}: this row holds the totals of the others, and was not read.`);
  return withoutLastRow(grid);
}
