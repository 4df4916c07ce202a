import type { ModelData } from 'highs';
import type { Model } from '../model/model.js';
import type { Kernel } from './reduce.js';

/**
 * The standard formulation on a kernel, with costs times `scale`. The columns are an opening y per
 * site, then an assignment x per pair. The rows are Σ x = 1 per client, x ≤ y per pair, and Σ y = K.
 */
export function formulate(model: Model, kernel: Kernel, scale: number): ModelData {
  const { sites, starts, pairSites, pairCosts } = kernel;
  const columnOf = new Map(Array.from(sites, (site, column) => [site, column]));
  const numCols = sites.length + pairSites.length;
  const rows = {
    starts: [0],
    indices: [] as number[],
    values: [] as number[],
    lower: [] as number[],
    upper: [] as number[],
  };
  const addTerm = (column: number, value: number): void => {
    rows.indices.push(column);
    rows.values.push(value);
  };
  const endRow = (lower: number, upper: number): void => {
    rows.starts.push(rows.indices.length);
    rows.lower.push(lower);
    rows.upper.push(upper);
  };

  for (let client = 1; client < starts.length; client++) {
    for (let pair = starts[client - 1]; pair < starts[client]; pair++)
      addTerm(sites.length + pair, 1);
    endRow(1, 1);
  }
  for (const [pair, site] of pairSites.entries()) {
    addTerm(columnOf.get(site) ?? 0, -1);
    addTerm(sites.length + pair, 1);
    endRow(-Infinity, 0);
  }
  if (model.sitesWanted) {
    for (const column of sites.keys()) addTerm(column, 1);
    endRow(model.sitesWanted, model.sitesWanted);
  }

  const colLower = new Float64Array(numCols);
  for (const site of model.kept) colLower[columnOf.get(site) ?? 0] = 1;
  const numRows = rows.lower.length;
  return {
    numCols,
    numRows,
    colCost: Float64Array.from(
      [...Array.from(sites, (site) => model.costs[site]), ...pairCosts],
      (cost) => cost * scale,
    ),
    colLower,
    colUpper: new Float64Array(numCols).fill(1),
    integrality: new Int32Array(numCols).fill(1, 0, sites.length),
    rowLower: Float64Array.from(rows.lower),
    rowUpper: Float64Array.from(rows.upper),
    matrix: {
      format: 'csr',
      numRows,
      numCols,
      starts: Int32Array.from(rows.starts),
      indices: Int32Array.from(rows.indices),
      values: Float64Array.from(rows.values),
    },
  };
}

/** The columns' values for a plan, to start HiGHS from. */
export function columnsFor(
  { sites, starts, pairSites, pairCosts }: Kernel,
  open: Int32Array,
): Float64Array {
  const isOpen = new Set(open);
  const values = new Float64Array(sites.length + pairSites.length);
  for (const [column, site] of sites.entries()) values[column] = isOpen.has(site) ? 1 : 0;
  for (let client = 1; client < starts.length; client++) {
    let cheapest = -1;
    for (let pair = starts[client - 1]; pair < starts[client]; pair++) {
      if (isOpen.has(pairSites[pair]) && (cheapest < 0 || pairCosts[pair] < pairCosts[cheapest]))
        cheapest = pair;
    }
    if (cheapest >= 0) values[sites.length + cheapest] = 1;
  }
  return values;
}
