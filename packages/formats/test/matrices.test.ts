import { describe, expect, test } from 'vitest';
import { readPrivateRows } from '../src/index.js';
import { file, read, readFlat, refusal, warningsOf } from './helpers.js';

const VALUES = [0, 5, 7.5, 6, 0, 2, 7, 3, 0];
const ABC = ['A', 'B', 'C'];
const NUMBERED = ['1', '2', '3'];

describe('a square matrix', () => {
  test.each([
    ['0 5 7.5\n6 0 2\n7 3 0', NUMBERED],
    ['0 5 7,5\n6 0 2\n7 3 0', NUMBERED],
    ['0;5;7,5;\n6;0;2;\n7;3;0;', NUMBERED],
    ['# distance from A to B\n3\n0 5 7.5\n6 0 2\n7 3 0', NUMBERED],
    ['A,B,C\n0,5,7.5\n6,0,2\n7,3,0', ABC],
    ['A,0,5,7.5\nB,6,0,2\nC,7,3,0', ABC],
    ['Road distances,,,\n,A,B,C\nA,0,5,7.5\nB,6,0,2\nC,7,3,0', ABC],
    ['"A" "B" "C"\n"A" 0 5 7.5\n"B" 6 0 2\n"C" 7 3 0', ABC],
    ['from/to,a,b,c\nA,0,5,7.5\nB,6,0,2\nC,7,3,0', ABC],
    ['A,B,C,id,note\n0,5,7.5,A,new\n6,0,2,B,\n7,3,0,C,old', ABC],
    ['id,A,B,C,Total\nA,0,5,7.5,12.5\nB,6,0,2,8\nC,7,3,0,10\nTotal,13,8,9.5,30.5', ABC],
    [',0,1,2\n0,0,5,7.5\n1,6,0,2\n2,7,3,0', ['0', '1', '2']],
    ['0,1,2\n0,5,7.5\n6,0,2\n7,3,0', ['0', '1', '2']],
    ['1,0,5,7.5\n2,6,0,2\n3,7,3,0', NUMBERED],
    ['zip,007,008,009\n007,0,5,7.5\n008,6,0,2\n009,7,3,0', ['007', '008', '009']],
    [',X,Y,Z\nX,0,5,7.5\nY,6,0,2\nZ,7,3,0', ['X', 'Y', 'Z']],
    ['Depot,0,5,7.5\nB,6,0,2\nC,7,3,0', ['Depot', 'B', 'C']],
    ['Depot,B,C\n0,5,7.5\n6,0,2\n7,3,0', ['Depot', 'B', 'C']],
    [',C,A,B\nA,7.5,0,5\nB,2,6,0\nC,0,7,3', ABC],
    ['[[0,5,7.5],[6,0,2],[7,3,0]]', NUMBERED],
  ])('%j', async (text, ids) => {
    expect(await readFlat(text)).toMatchObject({
      clients: ids,
      sites: ids,
      values: VALUES,
      samePoints: true,
    });
  });

  test('is two sets of places when the ids differ or the diagonal is not zero', async () => {
    expect(await readFlat(',S,T\nA,0,1\nB,1,0')).toMatchObject({ samePoints: false });
    expect(await readFlat('2,1\n1,0')).toMatchObject({ samePoints: false });
  });

  test('keeps an empty diagonal as unreachable, with a warning', async () => {
    const text = ',1,2\n1,,3\n2,3,';
    expect(await readFlat(text)).toMatchObject({ clients: NUMBERED });
    expect(await warningsOf(text)).toContain('the diagonal is empty');
  });
});

describe('any matrix', () => {
  test('has clients in rows, and may have demands and a row of costs', async () => {
    expect(await readFlat('id,S,T,demand\nA,1,NA,4\nB,,2,5\nC,NaN,3,6\nFixed cost,10,20,')).toEqual(
      {
        clients: ABC,
        sites: ['S', 'T'],
        demands: [4, 5, 6],
        costs: [10, 20],
        kind: 'matrix',
        values: [1, Infinity, Infinity, 2, Infinity, 3],
        samePoints: false,
      },
    );
  });

  test('says so when it could be a list of points', async () => {
    const text = '1.5,2\n3,4\n5,6';
    expect(await warningsOf(text)).toMatch(/matrix.*--format matrix.*x and y/);
    expect(await warningsOf(text, { format: 'matrix' })).toBe('');
  });

  test('says so when numbers were taken for labels, and obeys matrixLabels', async () => {
    const text = '0,1,2\n0,5,7.5\n6,0,2\n7,3,0';
    expect(await warningsOf(text)).toContain('--matrix-labels');
    expect((await readFlat(text, { matrixLabels: 'none' })).clients).toHaveLength(4);
  });

  test.each([
    ['0,1\n-1,0', /line 2, column 1: the distance -1 is negative/],
    ['0,oops,2\n1,0,3\n2,3,0', /line 1, column 2: .*"oops"/],
    ['#DIV/0!,1.5,2\n1.5,0,3\n2,3,0', /line 1, column 1: .*"#DIV\/0!"/],
    ['0,1,2\n1,0\n2,3,0', /line 2, column 3: this row has 2 cells/],
    ['id,cost,S\nA,1,2', /no cost for the site "S"/],
    ['id,A,B\n,km,km\nA,0,1\nB,1,0', /line 2, column 1: the row has no id/],
  ])('refuses %j', async (text, message) => {
    expect(await refusal(read(text))).toMatch(message);
  });
});

describe('private rows', () => {
  const HEADER = 'id,demand,cost,A,B,C\n';
  const ROWS = ['A,1,10,0,5,7.5\n', 'B,2,20,6,0,2\n', 'C,3,30,7,3,0\n'];
  const rows = (text: string, firstRow?: number) => readPrivateRows(file(text), { firstRow });

  test.each([
    ['#N/A', '#N/A'],
    ['timeout', '6'],
    ['#REF!', '#REF!'],
  ])("keep the column of another host's node that holds %s and %s", async (one, other) => {
    const text = `id,A,B,C\nB,${one},0,2\nC,${other},3,0\n`;
    const { ids, values } = await readPrivateRows(file(text), { unreachable: one });
    expect([ids, values[0]]).toEqual([ABC, Infinity]);
    if (one === '#N/A') expect((await rows(text)).values).toEqual(values);
    else expect(await refusal(rows(text))).toMatch(/line 2, column 2 .* is not a number/);
  });

  test('are the rows that the whole file gives', async () => {
    expect(await readFlat(HEADER + ROWS.join(''))).toMatchObject({
      clients: ABC,
      values: VALUES,
      demands: [1, 2, 3],
      costs: [10, 20, 30],
      samePoints: true,
    });
    expect(await rows(HEADER + ROWS[1] + ROWS[2])).toEqual({
      ids: ABC,
      first: 1,
      values: Float64Array.from(VALUES.slice(3)),
      demands: Float64Array.of(2, 3),
      costs: Float64Array.of(20, 30),
      warnings: [],
    });
  });

  test('keep the time from a node to itself, as the whole file does', async () => {
    // B is nearer to C than to itself.
    const pings = ['A,1,10,0.04,5,7\n', 'B,2,20,6,0.3,0.2\n', 'C,3,30,7,0.2,0.05\n'];
    const { values } = await readFlat(HEADER + pings.join(''));
    expect([...(await rows(HEADER + pings[1])).values]).toEqual(values?.slice(3, 6));
    expect([...(await rows('6 0.3 0.2\n7 0.2 0.05', 2)).values]).toEqual(values?.slice(3));
    expect(await rows('id,A,A,C\nA,5,0.1,7')).toMatchObject({ first: 1 });
    expect((await rows(`${HEADER}B,2,20,6,,2`)).warnings).toEqual([
      expect.stringContaining('the diagonal is empty'),
    ]);
  });

  test.each([
    ['inf', 'inf', '0'],
    ['inf', 'inf', 'inf'],
    ['', '4', '0'],
    ['-', 'inf', ''],
    ['#N/A', '#N/A', '#N/A'],
  ])('read the diagonal %j, %j, %j as the whole file does, however split', async (a, b, c) => {
    const header = 'id,A,B,C\n';
    const lines = [`A,${a},5,7\n`, `B,6,${b},2\n`, `C,7,3,${c}\n`];
    const whole = await readFlat(header + lines.join(''));
    for (const cut of [1, 2]) {
      const upper = await rows(header + lines.slice(0, cut).join(''));
      const lower = await rows(header + lines.slice(cut).join(''));
      expect([...upper.values, ...lower.values]).toEqual(whole.values);
    }
  });

  test("warn where the diagonal's meaning depends on other hosts' rows", async () => {
    expect((await rows('id,A,B,C\nA,#N/A,5,7')).warnings).toEqual([
      expect.stringContaining('the diagonal is empty'),
      expect.stringContaining('Write 0 or inf'),
    ]);
  });

  test('may have numbers for ids', async () => {
    expect(await rows('id,1,2,3\n3,7,3,0')).toMatchObject({ ids: NUMBERED, first: 2 });
  });

  test('may be a bare block, even one whose first column counts up', async () => {
    const block = await rows('1 0 1 2\n2 1 0 1\n3 2 1 0', 2);
    expect(block).toMatchObject({ ids: ['1', '2', '3', '4'], first: 1, costs: undefined });
    expect(block.values).toHaveLength(12);
  });

  test.each([
    ['6 0 2', undefined, /--first-row/],
    ['6 0 2', 1, /line 1, column 1: .*fit better from row 2. Check --first-row/],
    ['6 0.1 2 5\n7 3 0.2 1', 3, /fit better from row 2/],
    ['6 0 2\n7 3 0', 3, /do not fit a matrix of 3 nodes/],
    [HEADER + ROWS[0] + ROWS[2], undefined, /line 3: this row is "C", where "B" is due/],
    [`${HEADER}D,1,1,0,0,0`, undefined, /"D" is not in the header/],
  ])('refuses %j from row %s', async (text, firstRow, message) => {
    expect(await refusal(rows(text, firstRow))).toMatch(message);
  });
});
