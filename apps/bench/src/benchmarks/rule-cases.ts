// Generated networks, and a question for each rule that makes it bind.
import type { Terms } from '@roundtable/facility-location';
import {
  generateProblem,
  type Problem,
  type ProblemKind,
  problemFromPoints,
} from '@roundtable/metrics';

export interface RuleCase {
  readonly problem: Problem;
  readonly terms: Terms;
}

/** A network in which about `count` sites pay for themselves, each serving a patch `radius` wide. */
export interface Network {
  readonly problem: Problem;
  readonly count: number;
  readonly radius: number;
  /** Of a typical open site. */
  readonly cost: number;
  readonly load: number;
}

/** Evenly spread over [0, 1), and different for each `kind`. */
const spread = (at: number, kind: number): number => ((at + 1) * Math.sqrt(kind)) % 1;

export function networkOf(
  kind: ProblemKind,
  clients: number,
  sites: number,
  count: number,
  seed: number,
): Network {
  const { distances } = generateProblem(kind, { n: clients, seed });
  const places = distances.kind === 'points' ? distances.clients : new Float64Array(0);
  const points = Array.from({ length: clients }, (_, at) => ({
    id: `c${at}`,
    x: places[2 * at],
    y: places[2 * at + 1],
    demand: 1 + Math.floor(20 * spread(at, 2) ** 2),
  }));
  const candidates = Array.from(
    { length: sites },
    (_, at) => points[Math.floor((at * clients) / sites)],
  );
  const some = candidates.slice(0, count);
  const away = ({ x, y }: { x: number; y: number }): number =>
    Math.min(...some.map((site) => Math.hypot(site.x - x, site.y - y)));
  const radius = points.reduce((sum, point) => sum + away(point), 0) / clients;
  const load = points.reduce((sum, { demand }) => sum + demand, 0) / count;
  const cost = Math.round((radius * load) / 3);
  const priced = candidates.map(({ x, y }, at) => ({
    id: `s${at}`,
    x,
    y,
    cost: Math.round(cost * (0.5 + spread(at, 3))),
  }));
  return { problem: problemFromPoints(points, priced), count, radius, cost, load };
}

function withSites({ problem }: Network, columns: Partial<Problem['sites']>): Problem {
  return { ...problem, sites: { ...problem.sites, ...columns } };
}

const bySite = ({ problem }: Network, value: (at: number) => number): Float64Array =>
  Float64Array.from(problem.sites.ids, (_, at) => value(at));

/** Half as many groups as sites would open. */
const grouped = (network: Network): Problem =>
  withSites(network, {
    groups: network.problem.sites.ids.map((_, at) => `g${at % Math.ceil(network.count / 2)}`),
  });

/** By client: the distance to its k-th nearest site. */
function toKthSite({ problem: { distances, clients, sites } }: Network, k: number): Float64Array {
  const [from, to = from] = distances.kind === 'points' ? [distances.clients, distances.sites] : [];
  return Float64Array.from(
    clients.ids,
    (_, at) =>
      Float64Array.from(sites.ids, (_, site) =>
        Math.hypot(
          Number(from?.[2 * at]) - Number(to?.[2 * site]),
          Number(from?.[2 * at + 1]) - Number(to?.[2 * site + 1]),
        ),
      ).sort()[k - 1],
  );
}

/** A limit within which every client has k sites. */
const reachFor = (network: Network, k: number): number =>
  toKthSite(network, k).reduce((most, away) => Math.max(most, away), 2 * network.radius) * 1.001;

/** A level that asks for `part` of the demand that has any site within a typical distance. */
function levelOf(
  network: Network,
  factor: number,
  part: number,
): { share: number; within: number } {
  const within = factor * network.radius;
  const { demands } = network.problem.clients;
  const near = toKthSite(network, 1).reduce(
    (sum, away, at) => (away <= within ? sum + demands[at] : sum),
    0,
  );
  return { share: (part * near) / (network.load * network.count), within };
}

function supplied(network: Network): Problem {
  const distances = bySite(network, (at) => 4 * network.radius * spread(at, 5));
  return {
    ...network.problem,
    suppliers: { ids: ['plant'], nearest: new Int32Array(distances.length), distances },
  };
}

const budgetOf = ({ count, cost }: Network): number => Math.round(0.4 * count * cost);
const fewer = ({ count }: Network): number => Math.ceil(0.6 * count);

/** Each rule by itself, under the objective that it is most often asked with. */
export const SINGLE_RULES: Readonly<Record<string, (network: Network) => RuleCase>> = {
  'at most': (network) => ({ ...network, terms: { atMost: fewer(network) } }),
  'at least': (network) => ({ ...network, terms: { atLeast: 2 * network.count } }),
  budget: (network) => ({ ...network, terms: { budget: budgetOf(network) } }),
  groups: (network) => ({ problem: grouped(network), terms: { groupAtMost: 1 } }),
  'own reach': (network) => {
    const reaches = toKthSite(network, 2).map(
      (away, at) => 1.001 * Math.max(away, network.radius * (1.5 + 3 * spread(at, 7))),
    );
    return {
      problem: { ...network.problem, clients: { ...network.problem.clients, reaches } },
      terms: {},
    };
  },
  handling: (network) => ({
    problem: withSites(network, {
      handlingCosts: bySite(network, (at) => network.radius * spread(at, 5)),
    }),
    terms: {},
  }),
  suppliers: (network) => ({ problem: supplied(network), terms: { inboundCost: 0.3 } }),
  service: (network) => ({ ...network, terms: { service: [levelOf(network, 1, 0.95)] } }),
  'cover times': (network) => ({
    ...network,
    terms: { objective: 'fewest', maxDistance: reachFor(network, 3), coverTimes: 2 },
  }),
  'least load': (network) => ({ ...network, terms: { minLoad: Math.round(1.2 * network.load) } }),
};

export const COMBINED_RULES: typeof SINGLE_RULES = {
  'coverage, budget, groups': (network) => ({
    problem: grouped(network),
    terms: {
      objective: 'coverage',
      maxDistance: network.radius,
      budget: budgetOf(network),
      groupAtMost: 2,
    },
  }),
  'coverage twice, budget': (network) => ({
    ...network,
    terms: {
      objective: 'coverage',
      maxDistance: 2 * network.radius,
      coverTimes: 2,
      budget: 2 * budgetOf(network),
    },
  }),
  'worst, budget': (network) => ({
    ...network,
    terms: { objective: 'worst', budget: budgetOf(network) },
  }),
  'fewest, two levels': (network) => ({
    ...network,
    terms: {
      objective: 'fewest',
      service: [levelOf(network, 0.7, 0.7), levelOf(network, 1.5, 0.95)],
    },
  }),
  'fewest, groups': (network) => ({
    problem: grouped(network),
    terms: {
      objective: 'fewest',
      maxDistance: reachFor(network, 3),
      groupAtLeast: 1,
      groupAtMost: 3,
    },
  }),
  'two levels, groups': (network) => ({
    problem: grouped(network),
    terms: { service: [levelOf(network, 0.5, 0.7), levelOf(network, 1.2, 0.93)], groupAtMost: 4 },
  }),
  'split capacities, budget, suppliers': (network) => ({
    problem: supplied(network),
    terms: {
      capacity: 1.8 * network.load,
      split: true,
      budget: 1.2 * budgetOf(network),
      inboundCost: 0.3,
    },
  }),
  'capacities, groups': (network) => ({
    problem: grouped(network),
    terms: { capacity: Math.round(2.5 * network.load), groupAtMost: 1 },
  }),
  'least load, capacities, split, at least': (network) => ({
    ...network,
    terms: {
      minLoad: 0.85 * network.load,
      capacity: 1.3 * network.load,
      split: true,
      atLeast: network.count,
    },
  }),
  'unserved, handling, budget': (network) => ({
    ...network,
    terms: {
      unservedCost: 2 * network.radius,
      handlingCost: 0.3 * network.radius,
      budget: budgetOf(network),
    },
  }),
};
