import { type Distances, type Geometry, limits, type Problem } from '@roundtable/metrics';
import { rowNumbers, tellApart } from '../../roles/ids.js';
import { checkLimit, quote } from '../../wording.js';
import { unitClients } from './numbered.js';
import type { Tokens } from './tokens.js';
import { axisDistances, readEdgeWeights } from './tsplib-matrix.js';

const GEOMETRIES = new Map<string, Geometry>([
  ['EUC_2D', 'EUC'],
  ['EUC_3D', 'EUC'],
  ['CEIL_2D', 'CEIL'],
  ['ATT', 'ATT'],
  ['GEO', 'GEO'],
]);
const AXIS_TYPE = /^(MAN|MAX)_[23]D$/;

interface Nodes {
  readonly ids: string[];
  readonly distances: Distances;
}

export function readTsplib(tokens: Tokens, warnings: string[]): Problem {
  const settings = new Map<string, string>();
  let nodes: Nodes | undefined;
  while (tokens.peek() !== '' && tokens.peek().toUpperCase() !== 'EOF') {
    const section = /^([A-Z_]+)_SECTION:?$/.exec(tokens.peek().toUpperCase())?.[1];
    if (section === undefined) {
      readSetting(tokens, settings);
      continue;
    }
    tokens.word();
    if (tokens.peek() === ':') tokens.word();
    const isExplicit = settings.get('EDGE_WEIGHT_TYPE') === 'EXPLICIT';
    if (section === (isExplicit ? 'EDGE_WEIGHT' : 'NODE_COORD')) {
      nodes = (isExplicit ? readExplicit : readCoordinates)(tokens, settings);
      continue;
    }
    if (section === 'DEMAND') {
      warnings.push(`${tokens.name}: vehicle loads and capacity are not used; every demand is 1.`);
    }
    while (/^[-+.\d]/.test(tokens.peek())) tokens.line();
  }
  if (nodes === undefined) {
    throw tokens.error(
      'there are no nodes. Give a NODE_COORD_SECTION, or an EDGE_WEIGHT_SECTION after ' +
        'EDGE_WEIGHT_TYPE: EXPLICIT.',
    );
  }
  const ids = tellApart(nodes.ids, (index) => `${tokens.name}, node ${index + 1}`, warnings);
  return { clients: unitClients(ids), sites: { ids }, distances: nodes.distances };
}

function readSetting(tokens: Tokens, settings: Map<string, string>): void {
  const line = tokens.line();
  if (/^[-+.\d]/.test(line)) {
    throw tokens.error('these numbers are more than DIMENSION promises, or are in no section.');
  }
  const [key, value = ''] = line.toUpperCase().split(/[\s:]+/, 2);
  settings.set(key, value);
  if (key === 'DIMENSION') nodeCount(tokens, settings);
}

function nodeCount(tokens: Tokens, settings: Map<string, string>): number {
  const n = Number(settings.get('DIMENSION'));
  if (!Number.isInteger(n) || n < 1) {
    throw tokens.error('DIMENSION must give the number of nodes, before the data.');
  }
  checkLimit(tokens.name, n, limits.points, 'points');
  return n;
}

function readExplicit(tokens: Tokens, settings: Map<string, string>): Nodes {
  const n = nodeCount(tokens, settings);
  const values = readEdgeWeights(tokens, n, settings.get('EDGE_WEIGHT_FORMAT') ?? '');
  return { ids: rowNumbers(n), distances: { kind: 'matrix', values, samePoints: true } };
}

function readCoordinates(tokens: Tokens, settings: Map<string, string>): Nodes {
  const n = nodeCount(tokens, settings);
  const type = settings.get('EDGE_WEIGHT_TYPE') ?? '';
  const geometry = GEOMETRIES.get(type);
  if (geometry === undefined && !AXIS_TYPE.test(type)) {
    throw tokens.error(
      `EDGE_WEIGHT_TYPE is ${quote(type)}. Give one of ${[...GEOMETRIES.keys()].join(', ')}, ` +
        'MAN_2D, MAN_3D, MAX_2D, MAX_3D or EXPLICIT before the data.',
    );
  }
  const dimension = type.endsWith('3D') ? 3 : 2;
  tokens.expectRoomFor(n * (dimension + 1));
  const ids: string[] = [];
  const points = new Float64Array(n * dimension);
  const expected = `the number of one of DIMENSION's ${n} nodes`;
  for (let node = 0; node < n; node++) {
    ids.push(tokens.peek());
    tokens.whole(expected, 0);
    for (let axis = 0; axis < dimension; axis++) {
      points[node * dimension + axis] = tokens.number('a coordinate');
    }
  }
  if (geometry) return { ids, distances: { kind: 'points', geometry, dimension, clients: points } };
  const values = axisDistances(tokens.name, type, points, dimension);
  return { ids, distances: { kind: 'matrix', values, samePoints: true } };
}
