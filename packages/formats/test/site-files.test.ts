import { describe, expect, test } from 'vitest';
import { termsFromFile } from '../src/index.js';
import { follow } from './advice.js';
import { file, flat, read, readFlat, refusal, sheetXml, warningsOf, workbook } from './helpers.js';

const TOWNS = 'name,x,y\nAsh,0,0\nElm,9,0\nFir,5,5';
const MATRIX = 'id,N,S,W\nAsh,1,2,3\nElm,4,5,6\ncost,10,20,30';
const capacitiesOf = ({ problem }) => [...problem.sites.capacities];

describe('several files of sites', () => {
  test('are joined, and a site that both list counts once', async () => {
    const sites = [file('name,x,y,cost\nA,1,2,5\nB,3,4,6'), file('cost,y,x,id\n6,4,3,B\n7,6,5,C')];
    const reading = await read(TOWNS, { sites });
    expect(flat(reading.problem)).toMatchObject({
      sites: ['A', 'B', 'C'],
      costs: [5, 6, 7],
      to: [1, 2, 3, 4, 5, 6],
    });
    expect(reading.warnings).toEqual([]);
    expect(reading.columns['sites id']).toBe('name / id');
  });

  test('keep one name at two positions apart, and say what a file lacks or replaces', async () => {
    const sites = [
      file('name,x,y,cost,capacity\nA,1,2,5,50', 'a'),
      file('name,x,y\nA,3,4', 'b'),
      file('name,x,y,cost\nA,1,2,8', 'c'),
    ];
    const reading = await read(TOWNS, { sites, capacitated: true });
    expect(flat(reading.problem)).toMatchObject({ sites: ['A', 'A (2)'], costs: [8, 0] });
    expect(reading.warnings).toEqual([
      expect.stringContaining('b: the id "A" is repeated'),
      expect.stringContaining('c: its cost for "A" replaces'),
      expect.stringContaining('a cost for "A (2)"'),
      expect.stringContaining('pass --default-capacity'),
    ]);
    expect(capacitiesOf(await read(TOWNS, { sites, defaultCapacity: 9 }))).toEqual([50, 9]);
  });

  test("list a matrix's sites by id, and only what none lists is left out", async () => {
    const sites = [file('id,cost\nW,3', 'a'), file('id\nN', 'b')];
    const reading = await read(MATRIX, { sites });
    expect(flat(reading.problem)).toMatchObject({
      sites: ['N', 'W'],
      costs: [10, 3],
      values: [1, 3, 4, 6],
    });
    expect(reading.warnings.filter((text) => text.includes('leaves out'))).toEqual([
      'a with b: it leaves out 1 site of the input, which cannot open: "S".',
    ]);
  });

  test('must agree in their coordinates, their unit and their scale', async () => {
    const globe = [file('x,y\n1,2'), file('lat,lon\n1,2', 'b')];
    expect(await refusal(read(TOWNS, { sites: globe }))).toContain('b has latitude');
    const metres = file('x (m),y (m)\n1,2');
    expect(await refusal(read('x (km),y (km)\n1,2', { sites: metres }))).toContain('in metres');
    const scales = [file('id,x,y,cost ($000)\nA,1,2,3'), file('id,x,y,cost\nB,2,2,4000')];
    expect(await warningsOf(TOWNS, { sites: scales, costScale: 1000 })).toContain(
      'differ in scale',
    );
  });
});

describe('kept sites', () => {
  test("come on top of the input's points, or of --sites", async () => {
    const keepSites = file('name,x,y\nOld,2,2');
    const alone = await read(TOWNS, { keepSites });
    expect(flat(alone.problem)).toMatchObject({
      sites: ['Ash', 'Elm', 'Fir', 'Old'],
      to: [0, 0, 9, 0, 5, 5, 2, 2],
    });
    expect(alone.keep).toEqual(['Old']);
    const beside = await read(TOWNS, { keepSites, sites: file('name,x,y\nNew,3,3') });
    expect([beside.problem.sites.ids, beside.keep]).toEqual([['New', 'Old'], ['Old']]);
  });

  test('may be names from the input, with spaces in them', async () => {
    const keepSites = file('name\nNew York\nStore 2');
    const reading = await read('name,x,y\nNew York,0,0\nElm,9,0\nStore 2,5,5', { keepSites });
    expect(reading).toMatchObject({ keep: ['New York', 'Store 2'], warnings: [] });
    expect(reading.problem.distances.sites).toBeUndefined();
    const inMatrix = await read(MATRIX, { keepSites: file('id\nS') });
    expect([inMatrix.keep, flat(inMatrix.problem).costs]).toEqual([['S'], [10, 20, 30]]);
  });

  test('may be names from --sites, which go before those of the input', async () => {
    const towns = 'name,x,y,cost\nAsh,0,0,1\nElm,9,0,2\nFir,5,5,3';
    const sites = file('name,x,y,cost\nElm,8,1,70\nOak,4,4,80');
    const reading = await read(towns, { sites, keepSites: file('name\nElm\nOak\nFir') });
    expect(flat(reading.problem)).toMatchObject({
      sites: ['Elm', 'Oak', 'Fir'],
      costs: [70, 80, 3],
      to: [8, 1, 4, 4, 5, 5],
    });
    expect(reading).toMatchObject({ keep: ['Elm', 'Oak', 'Fir'], warnings: [] });
  });

  test('may be names that --sites gave to a bare matrix, which takes one file in order', async () => {
    const bare = '1,2,3\n4,5,6';
    const keepSites = file('name\nS');
    const named = await read(bare, { sites: file('name\nN\nS\nW'), keepSites });
    expect([named.problem.sites.ids, named.keep]).toEqual([['N', 'S', 'W'], ['S']]);
    expect(await refusal(read(bare, { keepSites }))).toContain('in a file for --sites');
    const sites = [file('name\nN'), file('name\nS\nW')];
    expect(await refusal(read(bare, { sites }))).toContain('all in one file');
  });

  test("may be a sheet, but never the clients' own by default", async () => {
    const sheet = (text: string) => sheetXml(text.split('\n').map((line) => line.split(',')));
    const book = workbook({
      Existing: sheet('name,x,y\nOld,2,2'),
      Customers: sheet(TOWNS),
      Candidates: sheet('name,x,y\nNew,3,3'),
    });
    const sheets = { sitesSheet: 'Candidates', keepSheet: 'Existing' };
    const asFile = { sheet: 'Customers', keepSites: file(book) };
    for (const options of [sheets, { ...sheets, ...asFile }]) {
      expect(await read(book, options)).toMatchObject({
        problem: { clients: { ids: ['Ash', 'Elm', 'Fir'] }, sites: { ids: ['New', 'Old'] } },
        keep: ['Old'],
        warnings: [],
      });
    }
    expect(await refusal(read(book, asFile))).toContain('with --keep-sheet');
    expect(await warningsOf(TOWNS, { keepSites: file(book) })).toContain('pass --keep-sheet');
    expect(await warningsOf(TOWNS, { keepSheet: 'A' })).toContain('--keep-sheet was not used');
  });

  test('are not said to close, and one that is marked as closed is named', async () => {
    const keepSites = file('id,x,y,status\nA,1,1,Existing\nB,2,2,Closed');
    expect((await read(TOWNS, { keepSites })).warnings).toEqual([
      expect.stringMatching(/"Closed".* is kept open.*remove its row/),
    ]);
  });

  test('join those that are asked for, while a baseline overrides aloud', async () => {
    const reading = await read('id,x,y,k\nA,0,0,yes\nB,1,1,', {
      keepColumn: 'k',
      baselineColumn: 'k',
    });
    expect(termsFromFile(reading, { keep: ['B', 'A'], baseline: ['B'] })).toEqual({
      terms: { keep: ['B', 'A'], baseline: ['B'] },
      warnings: [expect.stringContaining('--baseline overrides')],
    });
  });
});

describe('a status', () => {
  test.for([
    ['id,x,y,kind\nA,0,0,Required\nB,1,1,Candidate', {}],
    ['id,x,y,must_stay_open\nA,0,0,1\nB,1,1,0', { openingCost: 1 }],
    ['client,site,distance,status\nc,A,5,existing\nd,A,6,\nc,B,2,new', {}],
  ])('in %j is offered, and keeps its site', async ([content, options]) => {
    expect((await follow(content, /--keep-column/, options)).keep).toEqual(['A']);
  });

  test('may keep some sites and forbid others', async () => {
    const content = 'id,x,y,status\nA,0,0,required\nB,1,1,excluded\nC,2,2,candidate';
    const reading = await follow(content, /--forbid-column/, { keepColumn: 'status' });
    expect(reading).toMatchObject({ keep: ['A'], forbid: ['B'], warnings: [] });
  });

  test.for([
    ['Site status', 'closed'],
    ['Excluded', 'yes'],
  ])('under %s is named when the flag fits only another file', async ([header, cell]) => {
    const readWith = (name: string) =>
      read(TOWNS, {
        sites: [file('id,x,y,status\nA,1,1,closed'), file(`id,x,y,${name}\nC,2,2,${cell}`)],
        forbidColumn: 'status',
      });
    expect((await readWith(header)).warnings).toEqual([
      expect.stringContaining('head the column "status"'),
    ]);
    expect((await readWith('status')).forbid).toEqual(['A', 'C']);
  });

  test('may be a row of a matrix, or a column of one whose rows are sites', async () => {
    const options = { keepColumn: 'stays' };
    expect((await read(`${MATRIX}\nstays,no,yes,`, options)).keep).toEqual(['S']);
    const across = 'Depot,stays,A,B\nN,no,1,2\nS,yes,3,4';
    expect((await read(across, { ...options, transpose: true })).keep).toEqual(['S']);
  });

  test('in unknown words is named, and is a bad row once it is used', async () => {
    const sites = file('id,x,y,status\nA,0,0,leased\nB,1,1,sold');
    expect(await warningsOf(TOWNS, { sites })).toContain('"status" was not used');
    expect(await refusal(read(TOWNS, { sites, keepColumn: 'status' }))).toContain(
      '"leased" does not say whether the site must stay open',
    );
  });

  test('that binds is still offered once the baseline has its column', async () => {
    const table = (first: string) => `id,x,y,status\nA,0,0,${first}\nB,1,1,closed`;
    const options = { baselineColumn: 'status' };
    expect((await follow(table('required'), /--keep-column/, options)).keep).toEqual(['A']);
    expect(await warningsOf(table('existing'), options)).toBe('');
  });

  test('is said to give way to --keep-sites', async () => {
    const sites = file('id,x,y,stays\nA,0,0,yes\nB,1,1,no');
    const options = { keepColumn: 'stays' };
    expect(await warningsOf(TOWNS, { ...options, keepSites: sites })).toContain('keeps "B" open');
    expect(await read(TOWNS, { ...options, sites })).toMatchObject({ keep: ['A'], warnings: [] });
  });

  test('is not seen in other columns of yes and no, or when declined', async () => {
    expect(await warningsOf('id,x,y,open_sundays,rail\nA,0,0,yes,no\nB,1,1,no,yes')).toBe('');
    expect(await warningsOf('id,x,y,s\nA,0,0,required', { keepColumn: 'none' })).toBe('');
  });
});

describe('what an option for all sites overrides is named', () => {
  const OWN = 'id,x,y,capacity,cost\nA,0,0,30,1\nB,1,1,,2\nC,2,2,inf,3';

  test.for([{}, { capacityColumn: 'capacity' }])('with %j', async (options) => {
    const given = { ...options, capacity: 60 };
    const overridden = await read(OWN, given);
    expect(overridden.columns.capacity).toBeUndefined();
    expect(overridden.warnings).toEqual([expect.stringContaining('--default-capacity instead')]);
    const filled = await read(OWN, { ...options, defaultCapacity: 60 });
    expect([capacitiesOf(filled), filled.warnings]).toEqual([[30, 60, Infinity], []]);
  });

  test.for([
    [OWN, 'the column "cost"'],
    [MATRIX, 'the row "cost"'],
    ['FILE: a\n2 1 0\n1 5 2\n2 6 3', "the file's cost"],
  ])('in %j', async ([content, what]) => {
    expect(await warningsOf(content, { openingCost: 4 })).toContain(
      `--opening-cost overrides ${what}`,
    );
  });
});

test('a second cost is named, and a cost for each unit is not offered for opening', async () => {
  const reading = await follow('id,x,y,fixed_cost,rent\nA,0,0,5,7', /was not added/, {
    demandColumn: 'none',
  });
  expect(flat(reading.problem).costs).toEqual([7]);
  expect((await read('id,x,y,demand,handling_cost\nA,0,0,5,7')).warnings).toEqual([
    'in: "handling_cost" was not used. If a site charges it for each unit served, pass --handling-column "handling_cost".',
  ]);
});

test('sizes of one plot are named, whatever their ids', async () => {
  const plots = (last: string) => file(`id,x,y,cost\nW small,1,1,5\nW large,${last},1,9`);
  expect(await warningsOf(TOWNS, { sites: plots('1') })).toContain('differ in "cost"');
  const named = file('name,size,x,y\nW,small,1,1\nW,large,1.1,1');
  expect(await warningsOf(TOWNS, { sites: named })).toContain('differ in "size"');
  expect(await warningsOf(TOWNS, { sites: plots('2') })).toBe('');
});

describe('a header never holds data', () => {
  test.for(['location', 'Ort'])('above positions under %s', async (header) => {
    const rows = '\nMid,"52.6, 13.4"\nEast,"52.1, 14.2"';
    const table = (first: string) => `My towns\nStadt,${header}\nHub,${first}${rows}`;
    expect((await readFlat(table('"52, 13"'))).from.slice(0, 2)).toEqual([52, 13]);
    for (const first of ['unknown', 'POINT EMPTY']) {
      expect(await refusal(read(table(first)))).toContain('line 3: the position is missing');
    }
    expect(await refusal(read(`Hub,unknown${rows}`))).toContain('need a header');
  });

  test('where flags choose the columns by position', async () => {
    const options = { latColumn: '2', lonColumn: '3' };
    for (const header of ['', 'a,b,c,d,e\n']) {
      const { clients } = await readFlat(`${header}Hub,52,13,DE,BE\nMid,53,14,DE,BB`, options);
      expect(clients).toEqual(['Hub', 'Mid']);
    }
  });

  test.for(['n/a,n/a', 'unknown,unknown', '52.5,'])(
    'where the first position is %s',
    async (cells) => {
      const content = `Hub,${cells}\nMid,53,14`;
      const options = { latColumn: '2', lonColumn: '3' };
      expect(await refusal(read(content, options))).toContain('line 1, column');
      expect((await readFlat(content, { ...options, skipBadRows: true })).clients).toEqual(['Mid']);
    },
  );

  test.for([
    ['NA', {}],
    ['closed', { unreachable: 'closed' }],
  ])('where the first pair has the distance %s', async ([cell, options]) => {
    const columns = { clientColumn: '1', siteColumn: '2', distanceColumn: '3' };
    const { clients, sites } = await readFlat(`a,N,${cell}\nb,S,4`, { ...columns, ...options });
    expect({ clients, sites }).toEqual({ clients: ['a', 'b'], sites: ['N', 'S'] });
  });

  test('in silence, where the first row has blanks for its numbers', async () => {
    const options = { latColumn: '2', lonColumn: '3' };
    expect(await warningsOf('Hub,,\nMid,53,14', options)).toContain('taken for the header');
    for (const header of ['name,,', '0,1,2', 'Ort,Nord,Ost']) {
      expect(await warningsOf(`${header}\nMid,53,14`, options)).not.toContain('the header');
    }
  });

  test.for(['', 'NA', '5 km'])('where the first segment has the length %j', async (length) => {
    const content = `A,B,${length}\nB,C,3\nC,D,4`;
    expect(await refusal(read(content, { format: 'edges' }))).toContain('line 1, column 3');
  });

  test('in a bare list of names', async () => {
    const input = 'id,x,y\nDepot,0,0\nElm,9,0\nNorth Depot,5,5';
    const kept = (names: string) => read(input, { keepSites: file(names) });
    expect((await kept('Elm')).keep).toEqual(['Elm']);
    expect((await kept('Depot\nElm')).keep).toEqual(['Depot', 'Elm']);
    expect((await kept('Elm\nNorth Depot')).keep).toEqual(['Elm', 'North Depot']);
    expect((await kept('Depot\nDepot')).keep).toEqual(['Depot']);
    for (const names of ['North Depot\nElm', 'Elm,leased\nDepot,owned']) {
      expect(await refusal(kept(names))).toContain('needs a header');
    }
  });

  test('in a list beside the input', async () => {
    const sites = file('Depot,500\nS,600\nW,700');
    expect(await refusal(read(MATRIX.replace('N', 'Depot'), { sites }))).toContain(
      'needs a header',
    );
  });
});

test('a matrix that was turned wrongly is not advised to be turned', async () => {
  const transpose = true;
  const advice = 'leave out any --transpose';
  expect(await warningsOf('id,demand,N,S\nA,5,1,2\nB,6,3,4', { transpose })).toContain(advice);
  expect(await refusal(read(MATRIX, { transpose }))).toContain(advice);
});

test('a column of WKT alone is not split at its spaces, under a title either', async () => {
  const { from } = await readFlat('Our two shops\nWKT\nPOINT Z (4.5 50 1)\nPOINT Z (5 51 2)');
  expect(from).toEqual([50, 4.5, 51, 5]);
});

test('a sign that is only in names is no delimiter, however long the file', async () => {
  const rows = Array.from({ length: 2000 }, (_, at) => `${at + 1},Tract ${at}; Mesa; Utah,2`);
  const matrix = `id,A\n${rows.map((_, at) => `${at + 1},5`).join('\n')}`;
  const clients = file(`Census\nid,NAME,population\n${rows.join('\n')}`);
  expect(new Set((await readFlat(matrix, { clients })).demands)).toEqual(new Set([2]));
});
