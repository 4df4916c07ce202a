import type { ModelData } from 'highs';
import type { Model } from '../model/model.js';
import { forEachRow, type Plan } from '../model/plan.js';
import type { SiteLimits } from '../question/site-limits.js';
import type { Kernel } from './reduce.js';

/** Where travel is free and sites never fill, it is enough to say which sites reach a client. */
const isCovering = ({ capacity, service, weights }: Model): boolean =>
  !capacity && !service && weights.every((weight) => weight === 0);

// Rows are scaled to a limit of 1 and get no slack. HiGHS's own tolerance is wider than that of a plan's
// check, and a sliver between two rows that is about as wide makes it cut off plans.
/** A least load within this share of its capacity makes one row with it. */
const NARROW = 1e-6;
/** HiGHS takes a smaller factor for 0, and refuses a greater. */
const LEAST_FACTOR = 1e-8;
const MOST_FACTOR = 1e14;

class Rows {
  readonly starts = [0];
  readonly indices: number[] = [];
  readonly values: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];

  add(columns: Iterable<number>, lower: number, upper: number, factor = (_: number) => 1): void {
    for (const column of columns) {
      this.indices.push(column);
      this.values.push(factor(column));
    }
    this.starts.push(this.indices.length);
    this.lower.push(lower);
    this.upper.push(upper);
  }
}

/** Σ amount × column ≤ most, for whole columns. An amount that exceeds it alone rules its column out. */
function addAtMost(
  rows: Rows,
  columns: number[],
  most: number,
  amountOf: (column: number) => number,
): void {
  const fits = (column: number): boolean => amountOf(column) <= most;
  rows.add(
    columns.filter((column) => !fits(column)),
    -Infinity,
    0,
  );
  const shareOf = (column: number): number => amountOf(column) / most;
  const weighty = columns.filter((column) => fits(column) && shareOf(column) >= LEAST_FACTOR);
  rows.add(weighty, -Infinity, 1, shareOf);
}

function addLimits(
  rows: Rows,
  { least, most, groups, budget }: SiteLimits,
  sites: Int32Array,
): void {
  const columns = [...sites.keys()];
  rows.add(columns, least, most);
  if (budget) addAtMost(rows, columns, budget.amount, (column) => budget.costs[sites[column]]);
  if (!groups) return;
  const members = groups.names.map((): number[] => []);
  for (const column of columns) members[groups.of[sites[column]]]?.push(column);
  for (const [at, own] of members.entries()) rows.add(own, groups.least[at], groups.most[at]);
}

/**
 * The standard formulation on a kernel, with costs times `scale`. The columns are an opening y per
 * site, then an assignment x per pair. The rows are Σ x = 1 per client, x ≤ y per pair, Σ y = K, and
 * Σ load·x ≤ capacity·y per site. A covering has y in the place of x. The rules add their own rows.
 */
export function formulate(model: Model, kernel: Kernel, scale: number): ModelData {
  const { sites, starts, pairSites, pairCosts, pairDistances } = kernel;
  const { capacity, sitesWanted, leastOpen = 0, coverTimes = 1, service = [] } = model;
  const covers = isCovering(model);
  const columnOf = new Map(Array.from(sites, (site, column) => [site, column]));
  const costs = Array.from(sites, (site) => model.costs[site]);
  const loads = costs.map(() => 0);
  const users = costs.map((): number[] => []);
  const rows = new Rows();

  for (const [at, client] of model.clients.entries()) {
    const columns: number[] = [];
    for (let pair = starts[at]; pair < starts[at + 1]; pair++) {
      const opening = columnOf.get(pairSites[pair]);
      const column = covers && opening !== undefined ? opening : costs.push(pairCosts[pair]) - 1;
      columns.push(column);
      if (covers) continue;
      loads.push(capacity?.loads[client] ?? 0);
      if (opening !== undefined) users[opening].push(column);
    }
    // Going unserved stands for all the covers that a client needs.
    rows.add(columns, coverTimes, covers ? Infinity : 1, (at) =>
      at < sites.length ? 1 : coverTimes,
    );
  }
  const counted = Array.from(sites.keys());
  if (sitesWanted || leastOpen)
    rows.add(counted, sitesWanted || leastOpen, sitesWanted || Infinity);
  if (model.limits) addLimits(rows, model.limits, sites);
  const demands = [...model.clients].flatMap((client, at) =>
    Array<number>(service.length > 0 ? starts[at + 1] - starts[at] : 0).fill(model.demands[client]),
  );
  for (const { within, spare } of service) {
    const beyond = [...demands.keys()].filter(
      (pair) => pairDistances[pair] > within && demands[pair] > 0,
    );
    addAtMost(
      rows,
      beyond.map((pair) => sites.length + pair),
      spare,
      (at) => demands[at - sites.length],
    );
  }
  for (const [opening, columns] of users.entries()) {
    for (const column of columns) {
      rows.add([opening, column], -Infinity, 0, (at) => (at === opening ? -1 : 1));
    }
    const limit = capacity?.limits[sites[opening]] ?? Infinity;
    const loading = columns.filter((column) => loads[column] > 0);
    const floor = capacity?.floors?.[sites[opening]] ?? 0;
    if (floor > 0 && floor >= (1 - NARROW) * limit) {
      const least = floor < limit ? -NARROW : 0;
      rows.add([opening, ...loading], least, 0, (at) => (at === opening ? -1 : loads[at] / limit));
      continue;
    }
    if (floor > 0) {
      const shareOf = (at: number): number => Math.max(LEAST_FACTOR, loads[at] / floor);
      rows.add([opening, ...loading], 0, Infinity, (at) =>
        at === opening ? -1 : Math.min(MOST_FACTOR, shareOf(at)),
      );
    }
    if (loading.reduce((sum, column) => sum + loads[column], 0) <= limit) continue;
    rows.add([opening, ...loading], -Infinity, 0, (at) =>
      at === opening ? -1 : loads[at] / limit,
    );
  }
  if (capacity?.totalLoad && !model.penalties) {
    const shareOf = (at: number): number =>
      Math.min(1, capacity.limits[sites[at]] / capacity.totalLoad);
    // HiGHS takes a tiny coefficient for 0, which here would cut off plans.
    rows.add(counted, 1 - 1e-9, Infinity, (at) => Math.max(1e-6, shareOf(at)));
  }

  const numCols = costs.length;
  const numRows = rows.lower.length;
  const colLower = new Float64Array(numCols);
  for (const site of model.kept) colLower[columnOf.get(site) ?? 0] = 1;
  const wholeColumns = (capacity && !capacity.isSplit) || coverTimes > 1 ? numCols : sites.length;
  return {
    numCols,
    numRows,
    colCost: Float64Array.from(costs, (cost) => cost * scale),
    colLower,
    colUpper: new Float64Array(numCols).fill(1),
    integrality: new Int32Array(numCols).fill(1, 0, wholeColumns),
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
export function columnsFor(model: Model, kernel: Kernel, plan: Plan): Float64Array {
  const { sites, starts, pairSites } = kernel;
  const isOpen = new Set(plan.open);
  const positions = new Map(Array.from(model.clients, (client, at) => [client, at]));
  const shares = new Float64Array(pairSites.length);
  forEachRow(plan, (client, site, _, share) => {
    const at = positions.get(client);
    if (at === undefined) return;
    for (let pair = starts[at]; pair < starts[at + 1]; pair++) {
      if (pairSites[pair] === site) shares[pair] = share;
    }
  });
  const columns = isCovering(model) ? shares.filter((_, pair) => pairSites[pair] < 0) : shares;
  return Float64Array.from([...Array.from(sites, (site) => Number(isOpen.has(site))), ...columns]);
}

/** With capacities and whole clients: the plan that the columns stand for. */
export function planIn(
  model: Model,
  kernel: Kernel,
  open: Int32Array,
  columns: Float64Array,
): Plan {
  const { starts, pairSites, pairDistances } = kernel;
  const sites = new Int32Array(model.weights.length).fill(-1);
  const distances = new Float64Array(sites.length).fill(Infinity);
  for (const [at, client] of model.clients.entries()) {
    for (let pair = starts[at]; pair < starts[at + 1]; pair++) {
      if (columns[kernel.sites.length + pair] < 0.5) continue;
      sites[client] = pairSites[pair];
      distances[client] = pairDistances[pair];
    }
  }
  return { open, sites, distances };
}
