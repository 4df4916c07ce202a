import type { PointDistances } from '@roundtable/metrics';
import { CLIENT_AMOUNTS, SITE_AMOUNTS } from '../reading.js';
import { readAmounts } from '../roles/amounts.js';
import { readCoordinates } from '../roles/coordinates.js';
import { findIdColumn, readIds } from '../roles/id-column.js';
import { headersOf, offerUnused, ownColumns, unusedNumbers } from '../roles/leftovers.js';
import { mentionsAmount } from '../roles/matrix/attribute-labels.js';
import { warnOfSizes } from '../roles/site-columns.js';
import type { Table } from '../roles/table.js';
import { readSpelling, unitNamed } from '../tables/number-spelling.js';
import { quoteSome } from '../wording.js';
import { type Draft, isOnGlobe } from './draft.js';

export function readPoints(table: Table): Draft {
  const distances = readCoordinates(table);
  const amounts = readAmounts(table, [...CLIENT_AMOUNTS, ...SITE_AMOUNTS]);
  const ids = readIds(table, findIdColumn(table));
  offerUnused(table, amounts);
  warnIfDistances(table);
  warnOfOrigin(table, distances, ids);
  warnOfSizes(table, ids, amounts, (record) => positionText(distances, record));
  return {
    clients: { ids, amounts, own: ownColumns(table) },
    sites: { ids, amounts },
    distances,
    unit: isOnGlobe(distances) ? undefined : unitOfAxes(table),
  };
}

function unitOfAxes(table: Table): string | undefined {
  const { x = '', y = '', z = '' } = table.context.columns;
  const stated = [x, y, z].filter(unitNamed);
  if (new Set(stated.map(unitNamed)).size <= 1) {
    return unitNamed(x) === unitNamed(y) ? unitNamed(x) : undefined;
  }
  table.warn(
    `${quoteSome(stated)} differ in their unit, but distances treat them alike. Convert them to one.`,
  );
  return undefined;
}

/** Equal for two points at one position. */
export function positionText({ clients, dimension }: PointDistances, point: number): string {
  return clients.subarray(point * dimension, (point + 1) * dimension).join();
}

/** A matrix may have its clients' positions beside it, and then it looks like a list of points. */
function warnIfDistances(table: Table): void {
  const { options, side } = table.context;
  if (
    (options.format ?? options.demandColumn ?? table.grid.geometry) ||
    side === 'sites' ||
    side === 'suppliers'
  )
    return;
  const unknown = unusedNumbers(table).filter((column) => !mentionsAmount(table.headers[column]));
  if (unknown.length < 2 || !areAlike(table, unknown)) return;
  table.warn(
    `distances come from the coordinates. If ${headersOf(table, unknown)} hold the distances to ` +
      'sites, pass --format matrix; if not, --format points.',
  );
}

/** Distances to several sites are of one size, and hardly ever 0. */
function areAlike(table: Table, columns: readonly number[]): boolean {
  const records = [...Array(Math.min(table.size, 200)).keys()];
  const means = columns.map((column) => {
    const values = records
      .map((record) => readSpelling(table.text(record, column)))
      .map(({ point, comma }) => point || comma);
    const known = values.filter((value) => value > 0);
    const zeros = records.filter((record) => /^0([.,]0*)?$/.test(table.text(record, column)));
    return zeros.length > 1 + records.length / 20
      ? 0
      : known.reduce((sum, value) => sum + value, 0) / known.length;
  });
  return means.sort((a, b) => a - b).some((mean, at) => mean > 0 && means[at + 1] < 5 * mean);
}

/** Geocoders write 0, 0 for an address that they cannot find. */
function warnOfOrigin(
  table: Table,
  { geometry, dimension, clients }: PointDistances,
  ids: readonly string[],
): void {
  if (dimension !== 2) return;
  const atOrigin: number[] = [];
  let [nearest, furthest] = [Infinity, 0];
  for (let point = 0; point < ids.length; point++) {
    const away = Math.max(Math.abs(clients[2 * point]), Math.abs(clients[2 * point + 1]));
    if (away === 0) atOrigin.push(point);
    else [nearest, furthest] = [Math.min(nearest, away), Math.max(furthest, away)];
  }
  const others = ids.length - atOrigin.length;
  const isFar =
    geometry === 'great-circle'
      ? others > 1 && nearest > 3
      : others > 2 && nearest > 1000 && nearest > 5 * (furthest - nearest);
  if (atOrigin.length === 0 || !isFar) return;
  table.context.warnings.push(
    `${table.place(atOrigin[0])}: the position of ${quoteSome(atOrigin.map((point) => ids[point]))} ` +
      'is 0, 0, far from the rest. If it stands for an unknown position, correct it or remove the row.',
  );
}
