import { type Distances, InputError, type Problem } from '@roundtable/metrics';
import type { Context } from '../reading.js';
import { findIdColumn, readAmounts, warnOfCapacity } from '../roles/attributes.js';
import { columnName, isNamedFor, suggests } from '../roles/column-names.js';
import { warnOfSkippedRows } from '../roles/header.js';
import { sameIds } from '../roles/ids.js';
import { Table } from '../roles/table.js';
import { type Grid, rowTexts, TITLE_ROWS } from '../tables/grid.js';
import { counted, nearestTo, quote, quoteSome } from '../wording.js';

const GEOMETRY_TITLES: Readonly<Record<string, string>> = {
  euclidean: 'x and y',
  'great-circle': 'latitude and longitude',
};

function describe(distances: Distances): string {
  if (distances.kind !== 'points') return 'no coordinates';
  const title = GEOMETRY_TITLES[distances.geometry] ?? `TSPLIB ${distances.geometry} coordinates`;
  return distances.dimension === 2 ? title : `${title} in ${distances.dimension} dimensions`;
}

/** Candidate sites that have coordinates of their own. */
export function withSitePoints(problem: Problem, candidates: Problem, name: string): Problem {
  const [own, other] = [problem.distances, candidates.distances];
  if (own.kind !== 'points' || other.kind !== 'points' || describe(own) !== describe(other)) {
    throw new InputError(
      `${name} has ${describe(other)}, and the input has ${describe(own)}. ` +
        'Give both the same kind of coordinates, or list the sites by id.',
    );
  }
  return { ...problem, sites: candidates.sites, distances: { ...own, sites: other.clients } };
}

/** Candidate sites named by the ids that the input gives them. They keep the input's order. */
export function withListedSites(problem: Problem, grid: Grid, context: Context): Problem {
  const table = new Table(grid, findListHeader(grid), context);
  warnOfSkippedRows(grid, table.headerRow, context.warnings);
  const listedCosts = readAmounts(table, 'cost');
  warnOfCapacity(table);
  const { ids } = problem.sites;
  const records = recordsById(table, problem);

  const kept = [...ids.keys()].filter((site) => records.has(ids[site]));
  const keptIds = kept.map((site) => ids[site]);
  const ownCosts = problem.sites.costs;
  const costs = listedCosts
    ? Float64Array.from(keptIds, (id) => listedCosts[records.get(id) as number])
    : ownCosts && Float64Array.from(kept, (site) => ownCosts[site]);
  if (listedCosts && ownCosts) table.warn("its opening costs replace the input's own.");
  const sites = { ids: keptIds, costs };
  if (sameIds(keptIds, ids)) return { ...problem, sites };

  const omitted = ids.filter((id) => !records.has(id));
  table.warn(
    `it leaves out ${counted(omitted.length, 'site')} of the input, which cannot open: ` +
      `${quoteSome(omitted, 3)}.`,
  );
  return { ...problem, sites, distances: keepSites(problem, kept, grid.name) };
}

function findListHeader(grid: Grid): number {
  for (let row = 0; row < Math.min(grid.rows - 1, TITLE_ROWS); row++) {
    const names = rowTexts(grid, row).filter(Boolean).map(columnName);
    const isHeader = names.some((name) => suggests('id', name) || isNamedFor('cost', name));
    if (isHeader && (names.length > 1 || grid.width(row + 1) === 1)) return row;
  }
  if (grid.rows > 1 && grid.width(0) > 1) return 0;
  throw new InputError(
    `${grid.place(0)}: a list of sites needs a header, such as id,cost, and rows.`,
  );
}

function recordsById(table: Table, problem: Problem): Map<string, number> {
  const known = new Set(problem.sites.ids);
  // The input's ids settle which of `id`, `name` and the like it was written with.
  const matching = table.free(() => true).filter((column) => known.has(table.text(0, column)));
  const full = matching.filter((column) => table.texts(column).every((id) => known.has(id)));
  const usual = findIdColumn(table);
  const isUsual =
    usual !== undefined && (table.context.matched.has('id') || known.has(table.text(0, usual)));
  const column = (isUsual ? usual : table.only('id', full.slice(0, 1))) ?? usual;
  if (column === undefined || !table.texts(column).some((id) => known.has(id))) {
    checkNotPoints(table, problem);
  }
  if (column === undefined) {
    throw table.error(
      `there are no site ids. Name their column with --id-column. ${table.listing()}`,
    );
  }
  const records = new Map<string, number>();
  table.texts(column).forEach((id, record) => {
    if (known.has(id) && !records.has(id)) {
      records.set(id, record);
      return;
    }
    const complaint = known.has(id)
      ? 'is listed twice. Keep one row.'
      : describeUnknown(id, problem);
    throw new InputError(`${table.place(record, column)}: the site ${quote(id)} ${complaint}`);
  });
  return records;
}

/** A file that lists none of the input's points, and has columns to spare, has points of its own. */
function checkNotPoints(table: Table, { distances }: Problem): void {
  if (distances.kind !== 'points' || table.free(({ text }) => text !== '').length < 2) return;
  throw table.error(
    'found no coordinates, and no ids of the input. Name the columns with --lat-column and ' +
      `--lon-column, or --x-column and --y-column. ${table.listing()}`,
  );
}

function describeUnknown(id: string, { clients, sites, distances }: Problem): string {
  if (!clients.ids.includes(id)) {
    const nearest = nearestTo(id, sites.ids);
    return `is not in the input, whose nearest id is ${nearest}. Correct or remove it.`;
  }
  const remedy =
    distances.kind === 'pairs'
      ? 'exchange the two columns with --client-column and --site-column'
      : 'transpose the matrix: a row is a client and a column a site';
  return `is a client in the input. If clients and sites are swapped there, ${remedy}.`;
}

function keepSites(
  { distances, sites }: Problem,
  kept: readonly number[],
  name: string,
): Distances {
  if (distances.kind === 'graph') {
    throw new InputError(
      `${name} must list every vertex of a graph. Rule sites out with --forbid.`,
    );
  }
  if (distances.kind === 'pairs') {
    const renumbered = new Int32Array(sites.ids.length).fill(-1);
    for (const [index, site] of kept.entries()) renumbered[site] = index;
    const isKept = (_: number, pair: number): boolean => renumbered[distances.sites[pair]] >= 0;
    return {
      kind: 'pairs',
      clients: distances.clients.filter(isKept),
      sites: distances.sites.filter(isKept).map((site) => renumbered[site]),
      values: distances.values.filter(isKept),
    };
  }
  if (distances.kind === 'points') {
    const { dimension, clients } = distances;
    const points = new Float64Array(kept.length * dimension).map(
      (_, at) => clients[kept[Math.floor(at / dimension)] * dimension + (at % dimension)],
    );
    return { ...distances, sites: points };
  }
  const width = sites.ids.length;
  const values = new Float64Array((distances.values.length / width) * kept.length).map(
    (_, at) => distances.values[Math.floor(at / kept.length) * width + kept[at % kept.length]],
  );
  return { kind: 'matrix', values, samePoints: false };
}
