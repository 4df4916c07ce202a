import { type Edge, graphFromEdges, limits, type Problem } from '@roundtable/metrics';
import { type Context, countsLoads, isCapacitated } from '../../reading.js';
import { unusedCapacities } from '../../roles/amounts.js';
import { rowNumbers } from '../../roles/ids.js';
import { checkLimit, counted } from '../../wording.js';
import { numberedMatrix, unitClients } from './numbered.js';
import type { Tokens } from './tokens.js';

function readSizes(tokens: Tokens): { sites: number; clients: number } {
  const sites = tokens.whole('the number of sites', 1);
  const clients = tokens.whole('the number of clients', 1);
  checkLimit(tokens.name, Math.max(sites, clients), limits.points, 'points');
  checkLimit(tokens.name, sites * clients, limits.cells, 'matrix cells');
  tokens.expectRoomFor(sites * clients);
  return { sites, clients };
}

/** UflLib's simple format: `sites clients 0`, then per site `index openingCost cost…`. */
export function readUflLib(tokens: Tokens): Problem {
  if (/^FILE\b/i.test(tokens.peek())) tokens.line();
  const { sites, clients } = readSizes(tokens);
  tokens.number('the 0 that ends the header');
  const costs = new Float64Array(sites);
  const values = new Float64Array(sites * clients);
  let firstIndex = 0;
  for (let site = 0; site < sites; site++) {
    // The indexes are the only sign of a row with a value too many or too few.
    const index = tokens.number("a site's index");
    if (site === 0) firstIndex = index;
    if (index !== firstIndex + site) {
      throw tokens.error(
        `site ${firstIndex + site} should begin here. Give each site exactly ${clients} distances.`,
      );
    }
    costs[site] = tokens.amount('an opening cost');
    for (let at = site; at < values.length; at += sites) values[at] = tokens.amount('a distance');
  }
  tokens.expectEnd();
  return numberedMatrix(values, costs);
}

/** `sites clients`, per site `capacity openingCost`, per client `demand cost…`. */
export function readCap(tokens: Tokens, { options, warnings }: Context): Problem {
  const { sites, clients } = readSizes(tokens);
  const costs = new Float64Array(sites);
  const capacities = new Float64Array(sites).fill(Infinity);
  for (let site = 0; site < sites; site++) {
    if (tokens.peek().toLowerCase() !== 'capacity') {
      // Uncapacitated instances write 0 for no capacity.
      capacities[site] = tokens.amount('a capacity') || Infinity;
    } else if (
      tokens.word() &&
      isCapacitated(options) &&
      (options.capacity ?? options.defaultCapacity) === undefined
    ) {
      throw tokens.error('the file leaves the capacity open. Give it with --capacity.');
    }
    costs[site] = tokens.amount('an opening cost');
  }
  const values = new Float64Array(sites * clients);
  const loads = new Float64Array(clients);
  const lineStarts = { demands: 0, costs: 0 };
  for (let at = 0; at < values.length; at++) {
    // A cost already covers the client's whole demand, so the demand is no weight.
    if (at % sites === 0) {
      loads[at / sites] = tokens.amount('a demand');
      if (tokens.beganLine()) lineStarts.demands++;
    }
    values[at] = tokens.amount('a distance');
    if (tokens.beganLine()) lineStarts.costs++;
  }
  tokens.expectEnd();
  // Other collections hold just as many numbers, and only their lines show the other order.
  if (lineStarts.costs > 0 && lineStarts.demands < clients) {
    warnings.push(
      `${tokens.name}: it was read as OR-Library's layout, with each client's demand before its ` +
        `${counted(sites, 'cost')}, but its lines do not begin where the clients do. If it lists all ` +
        'demands first, or has a row for each site, the plan is meaningless: write it as a matrix.',
    );
  }
  const problem = numberedMatrix(values, costs);
  if (isCapacitated(options)) {
    return {
      ...problem,
      clients: { ...problem.clients, loads },
      sites: { ...problem.sites, capacities },
    };
  }
  const totalLoad = loads.reduce((sum, load) => sum + load);
  if (capacities.some((capacity) => capacity < totalLoad)) {
    warnings.push(`${tokens.name}: ${unusedCapacities('the file')}`);
  }
  return countsLoads(options) ? { ...problem, clients: { ...problem.clients, loads } } : problem;
}

/** `vertices edges p`, then `u v length` for each undirected edge. */
export function readPmed(tokens: Tokens): { problem: Problem; open: number | undefined } {
  const n = tokens.whole('the number of vertices', 1);
  const edgeCount = tokens.whole('the number of edges', 0);
  checkLimit(tokens.name, n, limits.points, 'vertices');
  checkLimit(tokens.name, edgeCount, limits.edges, 'edges');
  const open = tokens.whole('the number of sites to open', 0, n) || undefined;
  function* edges(): Generator<Edge> {
    const vertex = (): number => tokens.whole('a vertex', 1, n) - 1;
    for (let edge = 0; edge < edgeCount; edge++) {
      yield [vertex(), vertex(), tokens.amount('a length')];
    }
  }
  const graph = graphFromEdges(n, edges());
  tokens.expectEnd();
  const ids = rowNumbers(n);
  return {
    problem: { clients: unitClients(ids), sites: { ids }, distances: { kind: 'graph', graph } },
    open,
  };
}
