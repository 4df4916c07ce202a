// Files read and written with the second release, in Node and in a page.
import {
  checkOutputs,
  type EdgeList,
  graphToText,
  type NamedBytes,
  openFromFile,
  type Plan,
  type PlanFileOptions,
  type PlanFormat,
  type PrivateRowsOptions,
  planFileFormat,
  planFormat,
  planToFile,
  planToText,
  problemToText,
  type Reading,
  type ReadOptions,
  readChoices,
  readEdgeList,
  readPrivateRows,
  readProblem,
  type Source,
  type TextOptions,
  writeAtomically,
} from '@roundtable/formats';
import * as page from '@roundtable/formats/browser';
import type { Graph, PrivateRows, Problem } from '@roundtable/metrics';

const inMemory: NamedBytes = { name: 'sites.shp', bytes: new Uint8Array(), siblings: [] };
const spelling: TextOptions = { decimal: 'comma', delimiter: ';', encoding: 'windows-1250' };

const everyOption: ReadOptions = {
  ...spelling,
  idColumn: 'id',
  demandColumn: 'people',
  costColumn: 'rent',
  capacityColumn: 'beds',
  loadColumn: 'visits',
  baselineColumn: 'today',
  clientColumn: 'from',
  siteColumn: 'to',
  distanceColumn: 'km',
  xColumn: 'x',
  yColumn: 'y',
  latColumn: 'lat',
  lonColumn: 'lon',
  sheet: '1',
  matrixLabels: readChoices.matrixLabels[0],
  ignoreCosts: false,
  roads: 'roads.osm.pbf',
  roadsLayer: 'lines',
  travel: readChoices.travel[0],
  measure: readChoices.measure[0],
  sites: inMemory,
  format: readChoices.format[0],
  sitesSheet: 'Sites',
  clients: 'clients.csv',
  clientsSheet: 'Clients',
  transpose: true,
  unreachable: -1,
  skipBadRows: true,
  capacitated: true,
  capacity: 10,
};

function nameOf(source: Source | undefined): string | undefined {
  return typeof source === 'string' ? source : source?.name;
}

export function filesOf({ sites, clients, roads }: ReadOptions): string[] {
  return [sites, clients, roads].flatMap((source) => nameOf(source) ?? []);
}

export const decimalMarks: readonly string[] = readChoices.decimal;

export function handMade(problem: Problem): Reading {
  return { problem, format: 'by hand', columns: {}, warnings: [] };
}

export async function describe(input: Source): Promise<string[]> {
  const reading: Reading = await readProblem(input, everyOption);
  const stated: number | undefined = reading.open;
  const open: number | undefined = openFromFile(reading, { objective: 'cost', openingCost: 1 });
  const unit: string | undefined = reading.unit;
  const today: readonly string[] = reading.baseline ?? [];
  const own = (reading.clientColumns ?? []).map(({ header, values }) => `${header} ${values[0]}`);
  reading.warnings.push(`${reading.format}: ${open ?? stated} sites, in ${unit}`);
  return [...reading.warnings, ...Object.values(reading.columns), ...today, ...own];
}

export async function readOthers(path: string): Promise<string[]> {
  const options: PrivateRowsOptions = { ...spelling, firstRow: 3, sheet: '2' };
  const read = await readPrivateRows(path, options);
  const rows: PrivateRows = read;
  const edges: EdgeList = await readEdgeList(inMemory, spelling);
  const graph: Graph = edges.graph;
  return [...read.warnings, ...rows.ids, ...edges.ids, ...edges.warnings, graphToText(graph)];
}

const plan: Plan = {
  assignments: [{ client: 'a', site: 'b', distance: 1, share: 0.5 }],
  sites: [{ id: 'b' }],
  unserved: ['c'],
  baseline: { assignments: [], moved: ['a'], opens: ['b'], closes: [] },
};

const MEDIA_TYPES: Record<PlanFormat | 'xlsx', string> = {
  csv: 'text/csv',
  json: 'application/json',
  geojson: 'application/geo+json',
  xlsx: 'application/zip',
};

export async function write(path: string, reading: Reading): Promise<string> {
  const { problem } = reading;
  const options: PlanFileOptions = { table: 'sites', allColumns: true };
  await checkOutputs([path], ['clients.csv']);
  await writeAtomically(path, problemToText(problem));
  await writeAtomically(path, planToText(planFormat(path, problem), problem, plan));
  await writeAtomically(path, await planToFile(path, reading, plan, options));
  await writeAtomically(path, await planToFile(path, { problem, unit: 'furlongs' }, plan));
  return MEDIA_TYPES[planFileFormat(path, problem)];
}

const TITLES: Record<page.TablePreview['of'], string> = {
  input: 'Input',
  sites: 'Sites',
  clients: 'Clients',
};

function describeColumn({ header, role, option }: page.ColumnPreview): string {
  return `${header}: ${role ?? 'unused'} (${option})`;
}

export async function preview(file: page.NamedBytes): Promise<string[]> {
  const options: page.ReadOptions = { ...everyOption, format: page.readChoices.format[1] };
  const { error, reading, tables }: page.Preview = await page.previewProblem(file, options);
  if (error) return [error.message];
  return tables.flatMap((table: page.TablePreview) => [
    `${TITLES[table.of]}: ${table.size} rows of ${reading?.format}`,
    ...table.columns.map(describeColumn),
    ...table.rows.map((row) => row.join(',')),
  ]);
}

export async function download(file: page.NamedBytes): Promise<(string | Uint8Array)[]> {
  const reading: page.Reading = await page.readProblem(file);
  const same: page.Plan = plan;
  const options: page.PlanFileOptions = { table: 'clients' };
  const format: page.PlanFormat = page.planFormat('plan.csv');
  return [
    `${page.openFromFile(reading, {})} ${MEDIA_TYPES[page.planFileFormat('plan.xlsx')]}`,
    page.planToText(format, reading.problem, same),
    await page.planToFile('plan.xlsx', reading, same, options),
  ];
}
