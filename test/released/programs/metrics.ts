// Problems built by hand and by the generators, and rows of one's own.
import {
  type CostKind,
  type CostOptions,
  checkMetric,
  checkProblem,
  costKinds,
  type Distances,
  type Edge,
  edgesOf,
  type Geometry,
  type Graph,
  type GraphDistances,
  type GraphKind,
  type GraphOptions,
  generateGraph,
  generateProblem,
  graphFromEdges,
  graphKinds,
  type Hits,
  hasSamePoints,
  InputError,
  isSymmetric,
  limits,
  listedRow,
  type Marks,
  type Match,
  type MatrixDistances,
  type Metric,
  type MetricCheck,
  type MetricCheckOptions,
  type MetricViolation,
  marksOn,
  neighboursOf,
  oneTwoProblem,
  type PairDistances,
  type Place,
  type Places,
  type Point,
  type PointDistances,
  type PrivateRows,
  type Problem,
  type ProblemKind,
  type ProblemOptions,
  problemFromGraph,
  problemFromMatrix,
  problemFromPairs,
  problemFromPoints,
  problemKinds,
  type Row,
  type Space,
  shortestPaths,
  spaceOf,
  type Trip,
} from '@roundtable/metrics';

const values = Float64Array.of(0, 1, 1, 0);
const ranks = Int32Array.of(0, 1);
const edges: Edge[] = [
  [0, 1],
  [1, 2, 5],
];
export const graph: Graph = graphFromEdges(3, edges);
const ownGraph: Graph = { n: 2, offsets: ranks, targets: ranks };
export const around: Int32Array[] = [neighboursOf(ownGraph, 0), graph.offsets, graph.targets];
export const lengths: number[] = [...edgesOf(graph)].map(([u, v, length]) => u + v + length);
export const paths: Float64Array = graph.lengths ?? shortestPaths(graph);

const geometries: Geometry[] = ['euclidean', 'great-circle', 'EUC', 'CEIL', 'ATT', 'GEO'];
const plane: PointDistances = {
  kind: 'points',
  geometry: geometries[0],
  dimension: 2,
  clients: values,
  sites: values,
};
const matrix: MatrixDistances = { kind: 'matrix', values, samePoints: true, measured: true };
const pairs: PairDistances = { kind: 'pairs', clients: ranks, sites: ranks, values };
const network: GraphDistances = { kind: 'graph', graph };
const kinds: Distances[] = [plane, matrix, pairs, network];
export const problem: Problem = {
  clients: { ids: ['a', 'b'], demands: values },
  sites: { ids: ['a', 'b'], costs: values },
  distances: kinds[0],
};
export const rows: PrivateRows = {
  ids: ['a', 'b'],
  first: 0,
  values,
  demands: values,
  costs: values,
};

const place: Place = { id: 'a', demand: 1, cost: 2 };
const places: Places = { clients: [place], sites: [{}] };
const points: Point[] = [{ ...place, x: 0, y: 0 }, { lat: 0, lon: 0 }, { coordinates: [0, 0, 0] }];
const trips: Trip[] = [
  { client: 'a', site: 'b', distance: 1 },
  { client: 'a', site: 'c', distance: null },
];
const costKind: CostKind = costKinds[1];
const costs: CostOptions = { seed: 'a', costs: costKind, openingCost: 1 };
const problemOptions: ProblemOptions = { ...costs, n: 4, dimension: 3 };
const graphOptions: GraphOptions = { n: 4, seed: 1, degree: 2 };
const families: ProblemKind[] = [
  ...problemKinds,
  'uniform',
  'clustered',
  'grid',
  'sphere',
  'tree',
  'random-graph',
  'one-two',
  'two-node',
];
const shapes: GraphKind[] = [
  ...graphKinds,
  'gnp',
  'unit-disk',
  'power-law',
  'cliques',
  'degree-bands',
];
const problems: Problem[] = [
  problemFromPoints(points),
  problemFromPoints(points, points),
  problemFromMatrix([values]),
  problemFromMatrix([[0, null]], places),
  problemFromPairs(trips),
  problemFromPairs(trips, places),
  problemFromGraph(graph),
  problemFromGraph(graph, [place]),
  oneTwoProblem(graph),
  oneTwoProblem(generateGraph(shapes[0], graphOptions), costs),
  generateProblem(families[0], problemOptions),
];
for (const each of problems) checkProblem(each);
const [{ clients, sites, distances }] = problems;
export const columns: [readonly string[], Float64Array, readonly string[], Float64Array?] = [
  clients.ids,
  clients.demands,
  sites.ids,
  sites.costs,
];
export const cells: Float64Array | undefined =
  distances.kind === 'matrix' ? distances.values : undefined;
export const facts: boolean[] = [
  hasSamePoints(distances),
  isSymmetric(distances),
  checkMetric(values, 2).isMetric,
];
export const most: number[] = [limits.points, limits.cells, limits.graphVertices, limits.edges];

const tolerance: MetricCheckOptions = { tolerance: 1e-9 };
const check: MetricCheck = checkMetric(values, 2, tolerance);
const violation: MetricViolation | undefined = check.isMetric ? undefined : check.violation;
export const refusal: Error = new InputError(
  violation?.rule === 'triangle' ? `${violation.points[2]}` : violation?.message,
);

const match: Match = { rank: 0, distance: 0, value: 0 };
const hits: Hits = { count: 2, ranks, distances: values };
const ownRow: Row = {
  within: (marks, radius, limit = 1) => ({ ...hits, count: Math.min(marks.length, radius, limit) }),
  nearest: () => match,
  cheapest: (marks) => ({ ...match, value: marks[0] }),
  kthDistance: (marks, k) => marks[k],
};
const ownMetric: Metric = {
  row: (rank, horizon) => (rank > (horizon ?? 0) ? ownRow : listedRow(hits)),
};
export const ownSpace: Space = {
  n: 2,
  firstClient: 0,
  toSites: ownMetric,
  toClients: ownMetric,
  betweenSites: { ...ownMetric, order: ranks },
};

const space: Space = spaceOf(distances, 2, 2);
const marks: Marks = marksOn(space.n, new Set([space.firstClient]));
export const answers: (number | undefined)[][] = [
  space.toSites.row(0),
  space.toClients.row(0, 5),
  space.betweenSites.row(0),
  listedRow({ distances: values }, 5),
  listedRow((limit) => ({ ranks, distances: values.subarray(limit) })),
].map((row) => [
  row.within(marks, 1).count,
  row.within(marks, 1, 2).ranks[0],
  row.within(marks, 1).distances[0],
  row.nearest(marks)?.rank,
  row.nearest(marks)?.distance,
  row.cheapest(marks)?.value,
  row.kthDistance(marks, 1),
]);
