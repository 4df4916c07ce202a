import { InputError } from '@roundtable/metrics';
import type { Context } from '../../reading.js';
import { type Grid, textAt, withoutRows } from '../../tables/grid.js';
import { isTotalLabel } from '../../tables/totals.js';
import { quote, quoteSome } from '../../wording.js';
import { attributeNamed, columnName, isNamedFor, mentionsAmount } from '../column-names.js';

export interface MatrixRows {
  /** Without the rows that describe the sites. */
  readonly grid: Grid;
  /** In the whole grid. */
  readonly costRow: number | undefined;
}

/** Tells a matrix's clients from its other rows, by their labels. A site's name is a place's. */
export function separateRows(
  whole: Grid,
  firstRow: number,
  labelColumns: readonly number[],
  headers: readonly string[],
  { options, warnings }: Context,
): MatrixRows {
  const headerSet = new Set(headers);
  const isPlace = (label: string): boolean =>
    headerSet.has(label) &&
    !(['cost', 'demand'] as const).some((role) => isNamedFor(role, columnName(label)));
  const labelOf = (row: number): string =>
    labelColumns.reduce((label, column) => label || textAt(whole, row, column), '');
  const costs: number[] = [];
  const unread: number[] = [];
  const doubtful: number[] = [];
  for (let row = firstRow; row < whole.rows; row++) {
    const label = labelOf(row);
    const attribute = attributeNamed(label);
    if ((!attribute && !mentionsAmount(label)) || isPlace(label)) continue;
    if (attribute === 'cost') {
      costs.push(row);
    } else {
      // A last row of totals has been checked, and remarked on, with the rest of the file.
      if (row === whole.rows - 1 && isTotalLabel(label)) continue;
      (attribute === 'amount' || attribute === 'summary' ? unread : doubtful).push(row);
    }
  }

  const remark = (rows: readonly number[], text: string): void => {
    if (rows.length === 0) return;
    warnings.push(`${whole.place(rows[0])}: ${quoteSome(rows.map(labelOf))} ${text}`);
  };
  if (costs.length > 1 && !options.ignoreCosts) {
    throw new InputError(
      `${whole.place(costs[1])}: ${quote(labelOf(costs[0]))} and ${quote(labelOf(costs[1]))} ` +
        'could each be the opening costs. Keep one row, or pass --opening-cost.',
    );
  }
  const isLoose = (row: number): boolean =>
    !/^(fixed|opening)?costs?$/.test(columnName(labelOf(row)).key);
  if (!options.ignoreCosts) {
    remark(costs.filter(isLoose), 'was taken for the opening costs. If it is a client, rename it.');
  }
  remark(
    unread,
    'names no client, and was not read: a row is a client, demands go in a column, and ' +
      'capacities are not modelled. If it is a client, rename it.',
  );
  // Clients that are all named alike, as in `PoP Leeds`, are no cause for doubt.
  const clients = whole.rows - firstRow - costs.length - unread.length;
  remark(
    doubtful.length < clients ? doubtful : [],
    'was read as a client. If it holds the opening costs, label it cost; if it is no client, ' +
      'remove it.',
  );
  const grid = withoutRows(whole, [...costs, ...unread]);
  if (grid.rows === firstRow && grid !== whole) {
    throw new InputError(
      `${whole.place(firstRow)}: the matrix has no clients. Add a row for each.`,
    );
  }
  return { grid, costRow: costs[0] };
}
