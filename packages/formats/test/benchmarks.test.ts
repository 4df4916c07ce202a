import { edgesOf, type GraphDistances } from '@roundtable/metrics';
import { describe, expect, test } from 'vitest';
import { read, readFlat, refusal, warningsOf } from './helpers.js';

const tsplib = (type: string, n: number, body: string) =>
  `NAME : t\nCOMMENT : a, b\nDIMENSION: ${n}\nEDGE_WEIGHT_TYPE : ${type}\n${body}`;

describe('TSPLIB', () => {
  test.each([
    ['EUC_2D', 'EUC'],
    ['CEIL_2D', 'CEIL'],
    ['ATT', 'ATT'],
    ['GEO', 'GEO'],
  ])('%s keeps its coordinates as written', async (type, geometry) => {
    const text = tsplib(type, 2, 'NODE_COORD_SECTION\n1 38.24 -2.5e+01\n2 1 2');
    expect(await readFlat(text)).toMatchObject({ geometry, from: [38.24, -25, 1, 2] });
  });

  test.each([
    ['MAN_3D', 8],
    ['MAX_3D', 4],
  ])('%s becomes a rounded matrix', async (type, distance) => {
    const text = tsplib(type, 2, 'NODE_COORD_SECTION\n1 0 0 0\n2 1 -2.4 4.4\nEOF');
    expect(await readFlat(text)).toMatchObject({ values: [0, distance, distance, 0] });
  });

  test.each([
    ['FULL_MATRIX', '9999 1 2 3 1 9999 4 5 2 4 9999 6 3 5 6 9999'],
    ['UPPER_ROW', '1 2 3 4 5 6'],
    ['LOWER_COL', '1 2 3 4 5 6'],
    ['LOWER_ROW', '1 2 4 3 5 6'],
    ['UPPER_COL', '1 2 4 3 5 6'],
    ['UPPER_DIAG_ROW', '0 1 2 3 0 4 5 0 6 0'],
    ['LOWER_DIAG_COL', '0 1 2 3 0 4 5 0 6 0'],
    ['LOWER_DIAG_ROW', '0 1 0 2 4 0 3 5 6 0'],
    ['UPPER_DIAG_COL', '0 1 0 2 4 0 3 5 6 0'],
  ])('%s gives the full matrix', async (layout, weights) => {
    const body = `EDGE_WEIGHT_FORMAT: ${layout}\nEDGE_WEIGHT_SECTION\n${weights}\nDISPLAY_DATA_SECTION\n1 0 0\nEOF`;
    expect(await readFlat(tsplib('EXPLICIT', 4, body))).toMatchObject({
      values: [0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0],
      samePoints: true,
    });
  });
});

describe('UflLib', () => {
  test('has a row per site, with or without its first line', async () => {
    const body = '2 3 0\n1 10 1 2 3\n2 20 4 5 6\n';
    const expected = { costs: [10, 20], values: [1, 4, 2, 5, 3, 6], samePoints: false };
    expect(await readFlat(`FILE: a\n${body}`)).toMatchObject(expected);
    expect(await readFlat(body)).toMatchObject(expected);
  });

  test('is one set of points only when symmetric with a zero diagonal', async () => {
    expect(await readFlat('2 2 0\n1 9 0 3\n2 9 3 0')).toMatchObject({ samePoints: true });
    expect(await readFlat('2 2 0\n1 9 0 3\n2 9 4 0')).toMatchObject({ samePoints: false });
  });
});

describe('OR-Library', () => {
  test('cap has unit demands, and warns only of a capacity that could bind', async () => {
    const text = ' 2 2\n capacity 10.\n 50 20.\n 3\n 1.5 2\n 4\n 3 4\n';
    expect(await readFlat(text)).toMatchObject({
      demands: [1, 1],
      costs: [10, 20],
      values: [1.5, 2, 3, 4],
    });
    expect(await warningsOf(text)).toBe('');
    expect(await warningsOf(text.replace('50', '5'))).toContain('capacities are not modelled');
  });

  test('pmed is a graph in which the last length wins', async () => {
    const { problem, open } = await read('3 3 2\n1 2 5\n2 3 6\n2 1 7\n');
    expect(open).toBe(2);
    expect([...edgesOf((problem.distances as GraphDistances).graph)]).toEqual([
      [0, 1, 7],
      [1, 2, 6],
    ]);
  });

  test('a narrow matrix of whole numbers is neither', async () => {
    expect((await read('2 3\n4 5\n6 7\n')).format).toBe('text matrix');
    expect((await read('4 9 2\n3 5 7\n8 1 6\n')).format).toBe('text matrix');
    expect((await read('3 2 1\n1 2 5\n2 3 6', { format: 'matrix' })).format).toBe('text matrix');
  });
});

test.each([
  ['FILE: a\n2 2 0\n1 9 0 x\n2 9 3 0', /line 3, column 7: "x"/],
  ['FILE: a\n2 2 0\n1 9 0 -3\n2 9 3 0', /line 3, column 7: .*negative/],
  ['FILE: a\n2 2 0\n1 9 0\n2 9 3 0', /line 4, column 3: site 2 should begin/],
  ['FILE: a\n2 2 0\n1 9 0 3\n2 9 3', /the file ends/],
  ['FILE: a\n1 1 0\n1 9 0 3', /"3" follows all/],
  ['4 5 2\n1 2 5\n2 3 6', /the file ends.*pmed/],
  [tsplib('EUC_2D', 3, 'NODE_COORD_SECTION\n1 0.00 0.00\n2 1.00 1.00\nEOF'), /line 8.*"EOF"/],
  [tsplib('EUC_2D', 1, 'NODE_COORD_SECTION\n1 0 0\n2 1 1'), /line 7.*more than DIMENSION/],
  [tsplib('XRAY1', 1, 'NODE_COORD_SECTION\n1 0 0'), /"XRAY1"/],
])('refuses %j', async (text, message) => {
  expect(await refusal(read(text))).toMatch(message);
});

test.each([
  tsplib('EUC_2D', 1e9, 'NODE_COORD_SECTION\n1 0 0'),
  tsplib('EXPLICIT', 1e5, 'EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1'),
  'FILE: a\n1000000000 1000000000 0\n1 1 1',
  '100000 100000\n0 5\n',
  '1000000000 2 1\n1 2 3\n',
])('a header that claims too much meets a limit: %j', async (text) => {
  expect(await refusal(read(text))).toContain('over the limit');
});
