import { InputError } from '@roundtable/metrics';
import { type Context, isCapacitated, SITE_AMOUNTS } from '../../reading.js';
import { type Grid, textAt, withoutRows } from '../../tables/grid.js';
import { isWord } from '../../tables/number-spelling.js';
import { isTotalLabel } from '../../tables/totals.js';
import { quote, quoteSome } from '../../wording.js';
import { type Amounts, amountsIn, overriding, unusedCapacities } from '../amounts.js';
import type { Block } from '../block.js';
import { columnName, isNamedFor, namesCapacity } from '../column-names.js';
import { interleave, type Points } from '../coordinates.js';
import { sameLabel } from '../ids.js';
import { readNumbers } from '../numbers.js';
import { attributeNamed, mentionsAmount } from './attribute-labels.js';

export interface MatrixRows {
  /** Without the rows that describe the sites. */
  readonly grid: Grid;
  readonly siteRows: SiteRows;
}

/** The row of the whole grid that gives each role for the sites. */
type SiteRows = { [Key in (typeof SITE_AMOUNTS)[number] | 'lat' | 'lon']?: number };

/** Tells a matrix's clients from its other rows, by their labels. A site's name is a place's. */
export function separateRows(
  whole: Grid,
  firstRow: number,
  labelColumns: readonly number[],
  headers: readonly string[],
  { options, warnings, matched, captions }: Context,
): MatrixRows {
  const headerSet = new Set(headers);
  const isPlace = (label: string): boolean =>
    headerSet.has(label) &&
    !(['cost', 'demand'] as const).some((role) => isNamedFor(role, columnName(label)));
  const labelOf = (row: number): string =>
    labelColumns.reduce((label, column) => label || textAt(whole, row, column), '');
  const siteRows: SiteRows = {};
  const lastRow = (holds: (label: string) => boolean): number | undefined => {
    for (let row = whole.rows - 1; row >= firstRow; row--) {
      if (holds(labelOf(row)) && !isPlace(labelOf(row))) return row;
    }
    return undefined;
  };
  for (const role of SITE_AMOUNTS) {
    const wanted = options[`${role}Column`];
    if (wanted === undefined || !isWord(wanted)) continue;
    const row = lastRow((label) => sameLabel(label, wanted));
    if (row === undefined) continue;
    siteRows[role] = row;
    matched.add(role);
    if (role === 'handling' || role === 'minLoad') captions[role] = labelOf(row);
  }
  const [lat, lon] = [/^lat(itude)?$/i, /^(lon|lng|long|longitude)$/i].map((name) =>
    lastRow((label) => name.test(label)),
  );
  if (lat !== undefined && lon !== undefined) Object.assign(siteRows, { lat, lon });
  const chosen = Object.values(siteRows);
  const capacities: number[] = [];
  const costs: number[] = [];
  const unread: number[] = [];
  const doubtful: number[] = [];
  for (let row = firstRow; row < whole.rows; row++) {
    const label = labelOf(row);
    const attribute = attributeNamed(label);
    if ((!attribute && !mentionsAmount(label)) || isPlace(label) || chosen.includes(row)) continue;
    if (attribute === 'cost' && siteRows.cost === undefined) {
      costs.push(row);
    } else if (attribute && namesCapacity(columnName(label)) && capacities.length === 0) {
      capacities.push(row);
    } else {
      // A last row of totals has been checked, and remarked on, with the rest of the file.
      if (row === whole.rows - 1 && isTotalLabel(label)) continue;
      (attribute && attribute !== 'detail' ? unread : doubtful).push(row);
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
    options.transpose
      ? 'names no client, and was not read: a column is a client, and demands go in a row. ' +
          'If the rows are the clients, leave out any --transpose; if this is a client, rename it.'
      : 'names no client, and was not read: a row is a client, and demands go in a column. ' +
          'If the rows are the sites, pass --transpose; if this is a client, rename it.',
  );
  if (!isCapacitated(options)) remark(capacities, `was not read: ${unusedCapacities('it')}`);
  else if (capacities.length > 0) siteRows.capacity ??= capacities[0];
  if (costs.length > 0) siteRows.cost = costs[0];
  for (const role of ['cost', 'capacity'] as const) {
    const row = siteRows[role];
    if (row === undefined) continue;
    const overridden = overriding(role, `the row ${quote(labelOf(row))}`, options);
    if (overridden) warnings.push(`${whole.place(row)}: ${overridden}`);
    else if (role === 'capacity' || !options.ignoreCosts) captions[role] = labelOf(row);
  }
  const dropped = [...chosen, ...costs, ...capacities, ...unread];
  // Clients that are all named alike, as in `PoP Leeds`, are no cause for doubt.
  const clients = whole.rows - firstRow - dropped.length;
  remark(
    doubtful.length < clients ? doubtful : [],
    'was read as a client. If it holds the opening costs, label it cost; if it is no client, ' +
      'remove it.',
  );
  const grid = withoutRows(whole, dropped);
  if (grid.rows === firstRow && grid !== whole) {
    throw new InputError(
      `${whole.place(firstRow)}: the matrix has no clients. Add a row for each.`,
    );
  }
  return { grid, siteRows };
}

/** A fault in one of these rows is not a client's, so it cannot be skipped. */
export function readSiteRows(
  cells: Omit<Block, 'noun'>,
  siteRows: SiteRows,
  outer: Context,
): { columnAmounts: Amounts; columnPoints: Points | undefined } {
  const context = { ...outer, badRows: undefined };
  const at = (row: number): Omit<Block, 'noun'> => ({ ...cells, rows: [row, row + 1] });
  const columnAmounts: Amounts = {};
  for (const role of SITE_AMOUNTS) {
    const row = siteRows[role];
    if (row === undefined || (role === 'cost' && context.options.ignoreCosts)) continue;
    columnAmounts[role] = amountsIn(at(row), role, context);
  }
  const { lat, lon } = siteRows;
  if (lat === undefined || lon === undefined) return { columnAmounts, columnPoints: undefined };
  const coordinates = interleave([
    readNumbers({ ...at(lat), noun: 'latitude', signed: true, degrees: 'NS' }, context),
    readNumbers({ ...at(lon), noun: 'longitude', signed: true, degrees: 'EW' }, context),
  ]);
  return { columnAmounts, columnPoints: { geometry: 'great-circle', coordinates } };
}
