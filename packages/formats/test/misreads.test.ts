import { describe, expect, test } from 'vitest';
import { file, read, readFlat, refusal, warningsOf } from './helpers.js';

const WIDE = { clients: ['A', 'B'], sites: ['North', 'South'], values: [1, 2, 3, 4] };

describe('what is left over', () => {
  test.each(['Bestellungen', '注文', 'заказы'])('numbers under %s are offered', async (header) => {
    const text = `id,x,y,${header}\nA,1,2,1\nB,3,4,2`;
    expect(await warningsOf(text)).toContain(`"${header}", pass --demand-column`);
    expect(await readFlat(text, { demandColumn: header })).toMatchObject({ demands: [1, 2] });
    expect(await warningsOf(text, { demandColumn: header })).toBe('');
  });

  test('is offered as costs only while they matter', async () => {
    const text = 'x,y,demand,Miete\n1,2,3,4';
    expect(await warningsOf(text)).toContain('"Miete", pass --cost-column');
    expect(await warningsOf(text, { ignoreCosts: true })).toBe('');
    expect(await warningsOf(text, { costColumn: 'none' })).toBe('');
    expect(await readFlat(text, { demandColumn: 'none' })).toMatchObject({ demands: [1] });
  });

  test('keys and text get no warning', async () => {
    expect(await warningsOf(',OBJECTID,name,zip,state,x,y\n0,1,A,99001,WA,1,2')).toBe('');
  });

  test('in pairs is offered for the role that it fits', async () => {
    const text = 'from,to,distance,Menge,Zeit\nA,S,1,5,7\nA,T,2,5,8\nB,S,3,6,9\nB,T,4,6,1';
    expect(await warningsOf(text)).toMatch(/"Menge", pass --demand-column.*"Zeit" instead/s);
  });

  test.each([
    [{ sheet: 'A' }, '--sheet was not used'],
    [{ sitesSheet: 'A' }, '--sites-sheet was not used'],
    [{ clientsSheet: 'A' }, '--clients-sheet was not used'],
    [{ transpose: true }, '--transpose was not used'],
    [{ unreachable: -1 }, '--unreachable was not used'],
    [{ loadColumn: 'demand' }, 'only with --capacitated'],
  ])('%j that does nothing gets a warning', async (options, warning) => {
    expect(await warningsOf('x,y,demand\n1,2,3', options)).toContain(warning);
  });
});

describe('a matrix', () => {
  test.each([
    ',town,North,South\n0,A,1,2\n1,B,3,4',
    'No,Town,North,South\n1,A,1,2\n2,B,3,4',
    'town,region,North,South\nA,east,1,2\nB,west,3,4',
    'North,South,town\n1,2,A\n3,4,B',
    'A,B,Depot\n1,3,North\n2,4,South',
    'town,x,y,North,South\nA,5,6,1,2\nB,7,8,3,4',
    'town,North,South\nlat,50,51\nlon,8,9\nA,1,2\nB,3,4',
    'Depot,A,B\nNorth,1,3\nSouth,2,4',
    'Depot,address,A,B\nNorth,High St,1,3\nSouth,Low St,2,4',
    'Times\n\n| | North | South |\n|---|--:|:-:|\n| **A** | 1 | 2 |\n| B | 3 | 4 |\n\nIn minutes.',
    '{"A": {"North": 1, "South": 2}, "B": {"South": 4, "North": 3}}',
  ])('%j', async (text) => {
    expect(await readFlat(text, { format: 'matrix' })).toMatchObject(WIDE);
  });

  test('is transposed on request, with any labels', async () => {
    const options = { transpose: true };
    expect(await readFlat(',A,B\nNorth,1,3\nSouth,2,4', options)).toMatchObject(WIDE);
    expect(await readFlat('"A" "B"\n"North" 1 3\n"South" 2 4', options)).toMatchObject(WIDE);
    expect(await readFlat('1,3\n2,4\n5,6', options)).toMatchObject({ values: [1, 2, 5, 3, 4, 6] });
    expect(await refusal(read(',A,B\nS,1\nT,2,4', options))).toContain('line 2, column 3');
  });

  test('stays as it is once its rows are called clients', async () => {
    expect(await warningsOf('Depot,North,South\nA,1,2\nB,3,4')).toContain(
      'head their column "client"',
    );
    expect(await readFlat('client,North,South\nA,1,2\nB,3,4')).toMatchObject(WIDE);
    const sites = file('id\nNorth\nSouth');
    expect(await readFlat('Site,North,South\nA,1,2\nB,3,4', { sites })).toMatchObject(WIDE);
    expect(await readFlat('Site,A,B\nA,0,1\nB,2,0')).toMatchObject({ values: [0, 1, 2, 0] });
  });

  test('with a column of costs is refused until it is transposed', async () => {
    const text = 'id,A,B,rent\nNorth,1,3,10\nSouth,2,4,20';
    expect(await refusal(read(text, { costColumn: 'rent' }))).toContain('pass --transpose');
    const turned = await readFlat(text, { costColumn: 'rent', transpose: true });
    expect(turned).toMatchObject({ ...WIDE, costs: [10, 20] });
  });

  test.each([
    ',A,B,C\nA,0,5,7\nB,,0,2\nC,,,0',
    ',A,B,C\nA,0\nB,5,0\nC,7,2,0',
    ',A,B,C\nA,-,,\nB,5,-,\nC,7,2,-',
    ',A,B,C\nA,0,5,7\nB,5,,2\nC,7,2,0',
    '0\n5,0\n7,2,0',
  ])('%j is completed, with a warning', async (text) => {
    expect(await readFlat(text)).toMatchObject({
      values: [0, 5, 7, 5, 0, 2, 7, 2, 0],
      samePoints: true,
    });
    expect(await warningsOf(text)).toMatch(/is empty/);
  });

  test('shows demands and costs under unknown names by their size, or by the labels', async () => {
    const text = 'klant,S,T,U,inwoners\nA,1,2,3,500\nB,4,5,6,90';
    expect(await warningsOf(text)).toContain('pass --demand-column "inwoners"');
    expect(await readFlat(text, { demandColumn: 'inwoners' })).toMatchObject({
      demands: [500, 90],
    });
    const square = ',A,B\nA,0,2\nB,2,0\nhuur,3,4';
    expect(await warningsOf(square)).toContain('pass --cost-column "huur"');
    expect(await readFlat(square, { costColumn: 'huur' })).toMatchObject({
      costs: [3, 4],
      samePoints: true,
    });
  });

  test('keeps what is written out', async () => {
    expect(await readFlat(',A,B\nA,0,1\nB,NA,0')).toMatchObject({ values: [0, 1, Infinity, 0] });
    expect(await readFlat(',A,B\nA,inf,1\nB,1,inf')).toMatchObject({ samePoints: false });
    expect(await warningsOf('0,0,0\n5,0,0\n7,2,0')).toContain('only zeros');
  });

  test('tells a numbered header from distances along a line', async () => {
    expect(await readFlat('Kunde,1,2,3\nA,1.5,2,3\nB,4,5.5,6')).toMatchObject({
      clients: ['A', 'B'],
    });
    expect(await warningsOf('0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0')).toBe('');
    expect(await warningsOf('0.0,1.0,2.0,3.0\n7,5,6,4')).toContain('--matrix-labels header');
    expect(await warningsOf('1,2,3\n7,5,6')).toContain('--matrix-labels header');
  });
});

describe('pairs', () => {
  const pairs = (rows: string) => `from,to,distance\n${rows.replaceAll(' ', '\n')}`;

  test('gain the zeros and the way back that they leave out', async () => {
    expect(await readFlat(pairs('A,B,1 B,A,2'))).toMatchObject({ values: [1, 2, 0, 0] });
    expect(await readFlat(pairs('1,2,5 1,3,7 2,3,2'))).toMatchObject({
      from: [0, 0, 1, 1, 2, 2, 0, 1, 2],
      to: [1, 2, 2, 0, 0, 1, 0, 1, 2],
      values: [5, 7, 2, 5, 7, 2, 0, 0, 0],
    });
  });

  test('of clients and sites that are numbered alike gain nothing', async () => {
    expect(await readFlat(pairs('1,2,5 2,1,7 3,1,2 4,2,1'))).toMatchObject({
      values: [5, 7, 2, 1],
    });
  });

  test('join ids that differ by case, unless both have the same partner', async () => {
    expect(await readFlat(pairs('Ash,S,1 ASH,T,2 A\u200bsh,U,3'))).toMatchObject({
      clients: ['Ash'],
    });
    expect(await readFlat(pairs('aB,S,1 Ab,S,2'))).toMatchObject({ clients: ['aB', 'Ab'] });
    expect(await warningsOf(pairs('aB,S,1 Ab,S,2'))).toContain('two places');
  });
});

describe('bad rows', () => {
  const TEXT = 'lat,lon,demand\n1,2,3\n95,2,3\n1,?,3\n1,2,-3\n1,2,3,4\n5,6,7';

  test('are named at once, whatever their faults', async () => {
    expect(await refusal(read(TEXT))).toMatch(/line 3.*line 4.*line 5.*line 6.*these 4 rows/);
    const many = await refusal(read(`x,y\n1,2${'\n1,?'.repeat(150)}`));
    expect(many).toMatch(/Also line 13, .*line 102, and 50 more/);
  });

  test('are skipped aloud, and the others keep their numbers', async () => {
    const options = { skipBadRows: true };
    expect(await readFlat(TEXT, options)).toMatchObject({ clients: ['1', '6'], demands: [3, 7] });
    expect(await warningsOf(TEXT, options)).toMatch(/^Left out 4 rows.*line 6/s);
    expect(await readFlat('1,2\n3,?\n5,6', options)).toMatchObject({ clients: ['1', '3'] });
  });

  test('are not offered for skipping when no row would be left', async () => {
    expect(await refusal(read('x,y\n1,?', { skipBadRows: true }))).not.toContain('--skip');
  });

  test.each(['-1', '999999', 'no route'])('%s may stand for no route', async (unreachable) => {
    const text = `id,S,T\nA,1,${unreachable}\nB,3,4`;
    expect(await readFlat(text, { unreachable })).toMatchObject({ values: [1, Infinity, 3, 4] });
  });
});

describe('positions', () => {
  test.each([
    'id,where\nA,"50.5, -8.25"',
    'id;lon/lat\nA;-8,25 50,5',
    'id,gps\nA,50°30′N 8°15′W',
    'id,geom\nA,SRID=4326;POINT Z (-8.25 50.5 12)',
    'id,lat,lon\nA,N 50 30.0,8.25W',
    'Title\nid\t"lat,lon"\nA\t(50.5,-8.25)',
    'GEOID\tNAME\tINTPTLAT\tINTPTLONG   \nA\tAsh\t50.5\t-8.25   ',
  ])('%j', async (text) => {
    expect(await readFlat(text)).toMatchObject({
      clients: ['A'],
      geometry: 'great-circle',
      from: [50.5, -8.25],
    });
  });

  test('a cell that holds none is a bad row, and a stray tab is no delimiter', async () => {
    const text = 'id,where\nA\tB,"50.5, 8.5"\nC,unknown';
    expect(await refusal(read(text))).toContain('line 3: the position is missing');
    expect(await readFlat(text, { skipBadRows: true })).toMatchObject({ from: [50.5, 8.5] });
  });

  test('WKT beyond degrees lies on a plane', async () => {
    expect(await readFlat('id,wkt\nA,POINT (310000 170000)')).toMatchObject({
      geometry: 'euclidean',
    });
  });

  test.each(['8°15′E', '50°75′N', '50.5°30′N'])('%s is no latitude', async (angle) => {
    expect(await refusal(read(`lat,lon\n${angle},1`))).toContain('is not a number');
  });

  test('two clients are too few to say that a site is far away', async () => {
    const sites = file('lat,lon\n40,-74');
    expect(await warningsOf('lat,lon\n50,8\n51,9', { sites })).toBe('');
  });
});
