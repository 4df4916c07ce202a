import { describe, expect, test } from 'vitest';
import { file, read, readFlat, refusal, sheetXml, warningsOf, workbook } from './helpers.js';

const MATRIX = ',S,T\nA,1,2\nB,3,4';
const clients = (text: string) => ({ clients: file(text, 'clients') });

describe('a table of clients', () => {
  test('is joined by whichever column has the ids, and gives a map', async () => {
    const options = clients('id,name,lat,lon,demand,rep\n7,B,51,9,20,Jo\n8,A,50,8,10,Al');
    const { problem, clientColumns, warnings } = await read(MATRIX, options);
    expect([...problem.clients.demands]).toEqual([10, 20]);
    expect([...(problem.positions?.clients ?? [])]).toEqual([50, 8, 51, 9]);
    expect(clientColumns).toEqual([
      { header: 'id', values: ['8', '7'] },
      { header: 'rep', values: ['Al', 'Jo'] },
    ]);
    expect(warnings).toEqual([]);
  });

  test('is joined in order where there are no ids', async () => {
    expect(await readFlat(MATRIX, clients('demand\n5\n6'))).toMatchObject({
      clients: ['A', 'B'],
      demands: [5, 6],
    });
    expect(await readFlat('0,1\n2,0', clients('id,demand,cost\n0,5,7\n1,6,8'))).toMatchObject({
      clients: ['0', '1'],
      sites: ['0', '1'],
      demands: [5, 6],
      costs: [7, 8],
    });
    expect(await refusal(read(MATRIX, clients('demand\n5\n6\n7')))).toContain('3 rows cannot');
  });

  test('is joined by number where either table counts its places out of order', async () => {
    expect(await readFlat('1,2\n3,4', clients('id,demand\n1,6\n0,5'))).toMatchObject({
      clients: ['0', '1'],
      demands: [5, 6],
    });
    const pairs = 'OriginID,DestinationID,Total_Time\n2,7,1\n1,7,3';
    expect(await readFlat(pairs, clients('name,demand\nA,5\nB,6'))).toMatchObject({
      clients: ['B', 'A'],
      demands: [6, 5],
    });
  });

  test('need not have the demands, which are offered only if the input lacks them too', async () => {
    const pairs = (header: string) => `from,to,distance,${header}\nA,S,1,5`;
    expect(await warningsOf(pairs('demand'), clients('id,area\nA,3'))).toBe('');
    const options = clients('id,rep\nA,Jo');
    expect(await warningsOf(pairs('Menge'), options)).toContain('"Menge", pass --demand-column');
    expect(await readFlat(pairs('Menge'), { ...options, demandColumn: 'Menge' })).toMatchObject({
      demands: [5],
    });
  });

  test('names the ids that do not match, and can do without them', async () => {
    const options = clients('id,demand\nB,6\nC,7\nD,8');
    expect(await refusal(read(MATRIX, options))).toMatch(
      /"C" is not in.*"D" is not in.*--skip-bad-rows/s,
    );
    expect(await refusal(read(MATRIX, clients('id,demand\nB,6')))).toMatch(/"A".*--skip-bad-rows/);
    for (const input of [MATRIX, 'from,to,distance\nA,S,1\nA,T,2\nB,S,3\nB,T,4']) {
      const skipped = await readFlat(input, { ...options, skipBadRows: true });
      expect(skipped).toMatchObject({ clients: ['B'], demands: [6], values: [3, 4] });
    }
  });

  test('may have lost its leading zeros', async () => {
    const [text, options] = ['zip,S\n00501,1\n00544,2', clients('zip,demand\n544,6\n501,5')];
    expect(await readFlat(text, options)).toMatchObject({
      clients: ['00501', '00544'],
      demands: [5, 6],
    });
    expect(await warningsOf(text, options)).toContain('"544" was taken for');
  });

  test('shows that a matrix is the other way round', async () => {
    const options = clients('id,demand\nS,5\nT,6');
    expect(await refusal(read(MATRIX, options))).toContain('pass --transpose');
    expect(await readFlat(MATRIX, { ...options, transpose: true })).toMatchObject({
      values: [1, 3, 2, 4],
    });
  });

  test('with a missing position only loses the map', async () => {
    const { problem, warnings } = await read(MATRIX, clients('id,lat,lon\nA,50,8\nB,,'));
    expect([problem.positions, warnings]).toEqual([undefined, [expect.stringContaining('no map')]]);
  });

  test('may be a sheet of the input, like the sites', async () => {
    const sheet = (text: string) => sheetXml(text.split('\n').map((line) => line.split(',')));
    const book = workbook({
      C: sheet('id,demand\nA,5\nB,6'),
      M: sheet(MATRIX),
      S: sheet('id,cost\nT,8\nS,7'),
    });
    const options = { clientsSheet: 'C', sitesSheet: 'S' };
    expect(await readFlat(book, options)).toMatchObject({ demands: [5, 6], costs: [7, 8] });
    expect(await warningsOf(book, options)).toBe('');
  });
});

describe('capacities, loads and the baseline', () => {
  const options = { capacitated: true, loadColumn: 'pallets', baselineColumn: 'today' };

  test.each([
    ['id,x,y,capacity,pallets,today\nS,1,2,9,3,no\nT,3,4,,4,yes', {}],
    ['from,to,distance,capacity,pallets,today\nA,S,1,9,3,\nB,T,1,,4,x\nB,S,1,9,4,', {}],
    ['id,S,T,pallets\nA,1,2,3\nB,3,4,4\nCapacity,9,,\ntoday,0,1,', {}],
    ['id,A,B,capacity,today\nS,1,3,9,no\nT,2,4,,yes\npallets,3,4,,', { transpose: true }],
    ['vertex,neighbour,length,capacity,pallets,today\nS,T,1,9,3,0\nT,,,,4,1', {}],
    [
      MATRIX,
      {
        ...clients('id,pallets\nA,3\nB,4'),
        sites: file('id,max capacity,today\nT,,TRUE\nS,9,FALSE'),
      },
    ],
  ])('are read from %j', async (text, others) => {
    const { problem, baseline } = await read(text, { ...options, ...others });
    expect(problem.sites.capacities).toEqual(Float64Array.of(9, Infinity));
    expect(problem.clients.loads).toEqual(Float64Array.of(3, 4));
    expect(baseline).toEqual(['T']);
  });

  test('stay off until they are asked for', async () => {
    const { problem, warnings } = await read('x,y,capacity\n1,2,3');
    expect([problem.sites.capacities, warnings]).toEqual([
      undefined,
      [expect.stringContaining('--capacitated')],
    ]);
    expect(await refusal(read('x,y\n1,2', { capacitated: true }))).toContain('--capacity-column');
    expect(await warningsOf('x,y\n1,2', { capacity: 5 })).toBe('');
    expect(await refusal(read('x,y,a\n1,2,maybe', { baselineColumn: 'a' }))).toContain('yes or no');
    expect(await refusal(read('x,y,a\n1,2,no', { baselineColumn: 'a' }))).toContain(
      'marks no site',
    );
  });

  test('come from a cap file, which may leave the capacity to the caller', async () => {
    const text = '2 1\n50 7\n60 8\n5\n1 2\n';
    const { clients, sites } = (await read(text, { capacitated: true })).problem;
    expect([clients.loads, sites.capacities]).toEqual([
      Float64Array.of(5),
      Float64Array.of(50, 60),
    ]);
    const open = text.replace('50', 'capacity');
    expect(await refusal(read(open, { capacitated: true }))).toContain('Give it with --capacity.');
    expect((await read(open, { capacity: 9 })).problem.clients.loads).toEqual(Float64Array.of(5));
  });
});
