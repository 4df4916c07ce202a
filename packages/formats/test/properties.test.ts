import { type Distances, graphFromEdges, InputError, type Problem } from '@roundtable/metrics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { graphToText, problemToText, readEdgeList, readPrivateRows } from '../src/index.js';
import { plainNumber } from '../src/tables/number-spelling.js';
import { file, flat, read, readFlat, sheetXml, workbook } from './helpers.js';

const RUNS = { seed: 1, numRuns: 300 };
const amount = fc.oneof(
  fc.double({ min: 0, max: 1e12, noNaN: true }),
  fc.nat(99_999).map((thousandths) => thousandths / 1000),
);
const amounts = (length: number, of = amount) =>
  fc.array(of, { minLength: length, maxLength: length }).map((values) => Float64Array.from(values));
const graphs = (n: number) =>
  fc.array(fc.tuple(fc.nat(n - 1), fc.nat(n - 1), amount)).map((edges) => graphFromEdges(n, edges));

function distances(n: number, sites: number): fc.Arbitrary<Distances> {
  const cells = amounts(
    n * sites,
    fc.oneof(
      amount.map((d) => d + 1),
      fc.constant(Infinity),
    ),
  );
  const matrix = cells.map((values): Distances => {
    if (n === sites) for (let i = 0; i < n; i++) values[i * n + i] = 0;
    return {
      kind: 'matrix',
      values,
      samePoints: n === sites,
      ...(n === sites && { measured: true }),
    };
  });
  if (n !== sites) return matrix;
  const points = fc
    .integer({ min: 1, max: 5 })
    .chain((dimension) =>
      amounts(n * dimension).map(
        (clients): Distances => ({ kind: 'points', geometry: 'euclidean', dimension, clients }),
      ),
    );
  return fc.oneof(
    matrix,
    points,
    graphs(n).map((graph): Distances => ({ kind: 'graph', graph })),
  );
}

const problems: fc.Arbitrary<Problem> = fc
  .tuple(
    fc.integer({ min: 1, max: 5 }),
    fc.constantFrom(0, 0, 2),
    fc.constantFrom('', '0', 'a,"; '),
  )
  .chain(([n, more, prefix]) => {
    const ids = (length: number) =>
      fc.constant(Array.from({ length }, (_, k) => `${prefix}${k + 1}`));
    const costs = fc.option(amounts(n + more), { nil: undefined });
    return fc.record({
      clients: fc.record({ ids: ids(n), demands: amounts(n) }),
      sites: fc.record({ ids: ids(n + more), costs }),
      distances: distances(n, n + more),
    });
  });

describe('what is written reads back exactly', () => {
  test('problems', async () => {
    const property = fc.asyncProperty(problems, async (problem) => {
      expect(await readFlat(problemToText(problem))).toEqual(flat(problem));
    });
    await fc.assert(property, RUNS);
  });

  test('graphs', async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 1, max: 12 }).chain(graphs),
      async (graph) => {
        expect((await readEdgeList(file(graphToText(graph)))).graph).toEqual(graph);
      },
    );
    await fc.assert(property, RUNS);
  });

  test('numbers, to the last bit', () => {
    const property = fc.property(fc.stringMatching(/^-?[1-9]\d{0,9}\.\d{0,12}$/), (text) => {
      expect(plainNumber(text, 0, text.length)).toBe(Number(text));
    });
    fc.assert(property, { ...RUNS, numRuns: 3000 });
  });
});

describe('a damaged file gives a sound problem or an InputError', () => {
  const SHEET = sheetXml([
    ['id', 'x', 'y'],
    ['a', 1, '<c r="C2" s="0"><v>2</v></c>'],
  ]);
  const SAMPLES = [
    'Title\nname;lat;lon;demand;cost\n"a;b";1,5;2;1.200;5 €\nc;3;4;5;6\nTotal;;;1.205;11\n',
    'id,demand,cost,A,B\nA,1,2,0,3\nB,4,5,NA,0\n',
    ',S,T\nA,1,2\ncost,3,4\n',
    '0 1 2\n1 0 3\n2 3 0\n',
    'from,to,distance,demand\nA,S,1,2\nA,T,3,2\nB,S,4,5\n',
    'vertex,cost,neighbour,length\na,1,b,2\nb,3,,\n',
    'DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 1 2\n2 3 4\nEOF\n',
    'DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\n',
    'FILE: a\n2 2 0\n1 5 0 1\n2 5 1 0\n',
    '2 1\n9 5\n9 6\n1\n2 3\n',
    '3 2 1\n1 2 5\n2 3 6\n',
    '[{"id":"a","x":1,"y":{"z":2}},{"x":3,"y":4}]',
    '[[0,1],[1,0]]',
    '{"features":[{"type":"Feature","geometry":{"type":"Point","coordinates":[1,2]}}]}',
  ];
  const scrap = fc.oneof(
    fc.constantFrom(
      ...'\n\r\t ,;."-[]{}<>/#0',
      '',
      '',
      'NA',
      'null',
      '1e400',
      '99999999999',
      '__proto__',
    ),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const damaged = (samples: string[]) =>
    fc
      .tuple(
        fc.constantFrom(...samples),
        fc.array(fc.tuple(fc.nat(999), fc.nat(6), scrap), { maxLength: 4 }),
      )
      .map(([sample, edits]) =>
        edits.reduce((text, [position, length, insert]) => {
          const at = position % (text.length + 1);
          return text.slice(0, at) + insert + text.slice(at + length);
        }, sample),
      );
  const refused = (error: unknown): undefined => {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).not.toMatch(/undefined|line NaN/);
  };

  async function check(content: string | Uint8Array, sites?: string) {
    await readEdgeList(file(content)).catch(refused);
    await readPrivateRows(file(content)).catch(refused);
    const reading = await read(content, { sites: sites === undefined ? sites : file(sites) }).catch(
      refused,
    );
    if (reading === undefined) return;
    const { clients, sites: candidates, distances } = reading.problem;
    for (const { ids } of [clients, candidates]) {
      expect(ids.length).toBeGreaterThan(0);
      expect(new Set(ids).size).toBe(ids.length);
    }
    expect(clients.demands).toHaveLength(clients.ids.length);
    expect(candidates.costs ?? candidates.ids).toHaveLength(candidates.ids.length);
    const sums = [...clients.demands, ...(candidates.costs ?? [])];
    expect(sums.every((value) => value >= 0 && value < Infinity)).toBe(true);
    if (distances.kind === 'points') expect(distances.clients.every(Number.isFinite)).toBe(true);
    if (distances.kind === 'matrix') {
      expect(distances.values).toHaveLength(clients.ids.length * candidates.ids.length);
      expect(distances.values.every((value) => value >= 0)).toBe(true);
    }
  }

  test.runIf(isThorough)('text', async () => {
    const sites = fc.option(damaged([...SAMPLES, 'id,cost\nS,1\nT,2\n', 'id\nA\n']), {
      nil: undefined,
      freq: 2,
    });
    await fc.assert(fc.asyncProperty(damaged(SAMPLES), sites, check), { ...RUNS, numRuns: 3000 });
  });

  test('a sheet', async () => {
    const property = fc.asyncProperty(damaged([SHEET]), (xml) => check(workbook({ S: xml })));
    await fc.assert(property, RUNS);
  });

  test('bytes', async () => {
    const zip = workbook({ S: SHEET });
    const flipped = fc
      .tuple(fc.nat(zip.length - 1), fc.nat(255))
      .map(([at, byte]) => Uint8Array.from(zip).fill(byte, at, at + 1));
    const property = fc.asyncProperty(fc.oneof(flipped, fc.uint8Array()), (bytes) => check(bytes));
    await fc.assert(property, RUNS);
  });
});
