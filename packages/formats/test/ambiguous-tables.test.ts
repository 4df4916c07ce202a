import { describe, expect, test } from 'vitest';
import { file, read, readFlat, refusal, warningsOf } from './helpers.js';

const HEADER = 'Customer,A,B,C,D,E,F';
const ROWS = ['Leeds,1,2,3,4,5,6', 'York,6,5,4,3,2,1'];
const CLIENTS = ['Leeds', 'York'];
const withRow = (label: string, at: number) =>
  [HEADER, ...ROWS.toSpliced(at, 0, `${label},9,9,9,9,9,8`)].join('\n');

describe('rows of a matrix', () => {
  test.each(['Opening costs', 'Fixed costs', 'cost', 'Set-up cost (EUR)', 'Fixkosten'])(
    '%s gives the costs wherever it stands',
    async (label) => {
      for (const at of [0, 1, 2]) {
        expect(await readFlat(withRow(label, at))).toMatchObject({
          clients: CLIENTS,
          costs: [9, 9, 9, 9, 9, 8],
          values: [1, 2, 3, 4, 5, 6, 6, 5, 4, 3, 2, 1],
        });
      }
    },
  );

  test.each(['Capacity', 'Demand', 'Total', 'Total cost'])(
    '%s is left out with a warning',
    async (label) => {
      expect(await readFlat(withRow(label, 0))).toMatchObject({ clients: CLIENTS });
      expect(await warningsOf(withRow(label, 0))).toMatch(/line 2: .*was not read/);
      expect(await warningsOf(withRow(label, 2))).toContain('line 4');
    },
  );

  test('a doubtful label is a client with a warning, and two cost rows are refused', async () => {
    expect(await warningsOf(withRow('Cost Plus', 1))).toContain('was read as a client');
    expect(await refusal(read(`${withRow('Rent', 0)}\ncost,1,1,1,1,1,1`))).toContain('Keep one');
  });

  test('a label that also heads a column is a place', async () => {
    expect(await readFlat(',Fee,B\nFee,0,1\nB,1,0')).toMatchObject({ samePoints: true });
  });

  test.each(['Long', 'x', 'x1', 'Lat', 'Costa Rica'])('%s is a client', async (label) => {
    expect(await readFlat(withRow(label, 1))).toMatchObject({ clients: ['Leeds', label, 'York'] });
    expect(await warningsOf(withRow(label, 1))).toBe('');
  });
});

test.each(['Volume', 'Zip', 'POP2000'])('the column %s is no site', async (label) => {
  const text = `Customer,${label},North,South\nLeeds,1,40,50\nYork,2,60,10`;
  expect(await readFlat(text)).toMatchObject({ sites: ['North', 'South'], demands: [1, 1] });
  expect(await warningsOf(text)).toContain(`were not read: "${label}"`);
  expect(await readFlat(text, { demandColumn: label })).toMatchObject({ demands: [1, 2] });
});

describe('a table of another layout', () => {
  test.each([
    'Name;Breite;Laenge\nKoeln;50,94;6,96\nBonn;50,73;7,10',
    'Leeds,53.8,1.55\nYork,53.96,1.08',
    ',X,Y,Z\nA,1,5,9\nB,5,1,4\nC,9,4,1\nD,3,3,3',
  ])('%j gets a warning', async (text) => {
    expect(await warningsOf(text)).toContain('--format matrix');
    expect(await warningsOf(text, { format: 'matrix' })).toBe('');
  });

  test('row numbers beside x and y get none', async () => {
    expect(await warningsOf('"","x","y"\n"1",1,5\n"2",5,1')).toBe('');
  });

  test.each(['Minutes', 'Effort'])('pairs with numeric ids and %s are refused', async (name) => {
    const text = `Customer,Depot,${name}\n1,10,5\n1,11,7\n2,10,9\n2,11,3`;
    expect(await refusal(read(text))).toContain('--client-column, --site-column and --distance');
    expect(await readFlat(text, { distanceColumn: name })).toMatchObject({ sites: ['10', '11'] });
  });
});

test('JSON numbers that are ids keep their spelling', async () => {
  const text = '[{"id":12345678901234567891,"x":1.000,"y":1},{"id":1.10,"x":2e3,"y":1}]';
  expect(await readFlat(text, { decimal: 'comma' })).toMatchObject({
    clients: ['12345678901234567891', '1.10'],
    from: [1, 1, 2000, 1],
  });
});

test('two currencies in a column get a warning', async () => {
  const costs = (second: string) => warningsOf(`id,x,y,cost\nA,1,1,$500\nB,2,2,${second}`);
  expect(await costs('€400')).toContain('differ in their currency');
  expect(await costs('400 USD')).toBe('');
});

describe('a sites file that matches nothing', () => {
  test('may have coordinates under unknown names', async () => {
    const [clients, sites] = ['id,lat,lon\nA,50,2', file('Name,Breite,Laenge,Cost\nS,50,1,5')];
    expect(await refusal(read(clients, { sites }))).toMatch(/no coordinates.*--lat-column/);
    const options = { sites, latColumn: 'Breite', lonColumn: 'Laenge' };
    expect(await readFlat(clients, options)).toMatchObject({ sites: ['S'] });
  });

  test('may show that clients and sites are swapped', async () => {
    const reading = read('from,to,distance\nD,A,1\nD,B,2', { sites: file('id,cost\nD,5') });
    expect(await refusal(reading)).toMatch(/swapped.*--client-column and --site-column/);
  });
});
