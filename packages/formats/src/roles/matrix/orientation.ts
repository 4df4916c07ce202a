import { type Context, type ReadOptions, SITE_MARKS } from '../../reading.js';
import { type Grid, labelAt, rowTexts, textAt } from '../../tables/grid.js';
import { isNumeric, isWord } from '../../tables/number-spelling.js';
import { quote, quoteSome } from '../../wording.js';
import { columnName, isNamedFor } from '../column-names.js';
import { warnOfSkippedRows } from '../header.js';
import { labelKey, sameLabels } from '../ids.js';
import { attributeNamed } from './attribute-labels.js';
import { unlabelledColumns } from './columns.js';
import { findMatrixLabels, type MatrixLabels } from './labels.js';

const SITE =
  /^(sites?|facility|facilities|warehouses?|depots?|plants?|hubs?|dc|candidates?|lager|standort|entrepot|almacen)$/;
const CLIENT = /^(clients?|customers?|kunde|cliente)$/;
const SAMPLE = 200;

/** The matrix with a row per client, and the options that describe it that way round. */
export function orient(grid: Grid, context: Context): { grid: Grid; options: ReadOptions } {
  const { options, warnings } = context;
  if (options.transpose === false) return { grid, options };
  const said: string[] = [];
  const labels = findMatrixLabels(grid, { ...context, warnings: said });
  const { top, hasHeader, hasIds } = labels;
  const reason =
    options.transpose || !hasHeader || !hasIds ? undefined : whySitesAreRows(grid, labels, options);
  if (!options.transpose && reason === undefined) return { grid, options };
  // A guess must not overrule another table, whose ids show which way round the matrix is.
  if (reason !== undefined && !context.isAlone) {
    warnings.push(
      `${grid.name}: the rows were read as clients, though ${reason}. If they are the sites, pass --transpose.`,
    );
    return { grid, options };
  }
  warnings.push(...said);
  warnOfSkippedRows(grid, top, warnings);
  if (reason !== undefined) {
    warnings.push(
      `${grid.name}: the rows were taken for the sites, since ${reason}. To settle it, pass ` +
        '--transpose or, if they are the clients, head their column "client".',
    );
  }
  const matrixLabels = hasHeader ? (hasIds ? 'both' : 'ids') : hasIds ? 'header' : 'none';
  return {
    grid: transposed(grid, labels, context),
    options: { ...options, matrixLabels, transpose: true },
  };
}

function whySitesAreRows(
  grid: Grid,
  { top, left, idsAt, lacksCorner }: MatrixLabels,
  options: ReadOptions,
): string | undefined {
  const across = rowTexts(grid, top).filter((_, at) => at >= left && (lacksCorner || at !== idsAt));
  const corner = lacksCorner ? '' : textAt(grid, top, idsAt);
  const rows = [...Array(grid.rows - top - 1).keys()].filter(
    (row, _, all) => row < SAMPLE || row >= all.length - 5,
  );
  const down = rows.map((row) => textAt(grid, top + 1 + row, idsAt));
  const has = (labels: readonly string[], role: 'demand' | 'cost'): boolean =>
    labels.some(
      (label) =>
        label === options[`${role}Column`] ||
        (role === 'cost' ? attributeNamed(label) === role : isNamedFor(role, columnName(label))),
    );
  const allAre = (labels: readonly string[], pattern: RegExp): boolean => {
    const places = labels
      .slice(0, SAMPLE)
      .filter((label) => label !== '' && !attributeNamed(label));
    return (
      places.length > 0 &&
      places.every((label) => columnName(label).words.some((word) => pattern.test(word)))
    );
  };
  const [head = ''] = columnName(corner).words;
  const keys = new Set(across.map(labelKey));
  const sharesPlaces =
    down.some((label) => isWord(label) && !attributeNamed(label) && keys.has(labelKey(label))) ||
    sameLabels(across.slice(0, SAMPLE), down.slice(0, SAMPLE));
  if (
    sharesPlaces ||
    CLIENT.test(head) ||
    has(across, 'demand') ||
    has(down, 'cost') ||
    allAre(across, SITE) ||
    allAre(down, CLIENT)
  ) {
    return undefined;
  }
  if (has(across, 'cost') && has(down, 'demand'))
    return 'the costs are a column and the demands a row';
  // Repeated ids are those of an origin-destination table.
  if (
    new Set(down).size < down.length ||
    across.some((label) => CLIENT.test(columnName(label).key))
  )
    return undefined;
  if (SITE.test(head)) return `their column is headed ${quote(corner)}`;
  return allAre(down, SITE) || allAre(across, CLIENT) ? 'the labels say so' : undefined;
}

/** Without the titles and the columns of notes, which as rows would be clients. */
function transposed(
  grid: Grid,
  { top, left, hasHeader, hasIds, idsAt, lacksCorner }: MatrixLabels,
  { options, warnings }: Context,
): Grid {
  const height = grid.rows - top;
  const shift = (row: number): number => (lacksCorner && row === 0 ? 1 : 0);
  const isNote = (column: number): boolean => {
    if (
      !hasHeader ||
      (hasIds && column === idsAt) ||
      SITE_MARKS.some((mark) => textAt(grid, top, column) === options[`${mark}Column`])
    )
      return false;
    const cells = Array.from({ length: Math.min(height - 1, SAMPLE) }, (_, row) =>
      grid.cell(top + 1 + row, column),
    );
    return (
      !cells.some(isNumeric) && cells.some((cell) => isWord(cell) && cell !== options.unreachable)
    );
  };
  const all = unlabelledColumns(grid, top, left);
  const notes = all.filter(isNote);
  if (notes.length > 0) {
    const headers = quoteSome(notes.map((column) => textAt(grid, top, column - shift(0))));
    warnings.push(`${grid.name}: these columns hold no distances, and were not read: ${headers}.`);
  }
  const columns = [idsAt, ...all.filter((column) => column !== idsAt && !notes.includes(column))];
  // A row ends where a line of the file was too short for it, so that the gap is noticed.
  const widths = columns.map((column) => {
    let row = 0;
    while (row < height && (grid.kind === 'xlsx' || grid.width(top + row) + shift(row) > column))
      row++;
    return row;
  });
  const read =
    <Value>(get: (row: number, column: number) => Value, outside: Value) =>
    (row: number, at: number): Value =>
      at < height && columns[row] >= shift(at) ? get(top + at, columns[row] - shift(at)) : outside;
  return {
    name: grid.name,
    kind: grid.kind,
    ...(grid.delimiter && { delimiter: grid.delimiter }),
    rows: columns.length,
    width: (row) => widths[row],
    cell: read((row, column) => grid.cell(row, column), ''),
    plain: read((row, column) => grid.plain(row, column), Number.NaN),
    written: read((row, column) => labelAt(grid, row, column), ''),
    place: (row, at = 0) => grid.place(top + Math.min(at, height - 1), columns[row]),
  };
}
