import { InputError } from '@roundtable/metrics';
import {
  type Context,
  isCovers,
  type Load,
  type Reading,
  type ReadOptions,
  type Source,
  type Sources,
} from '../reading.js';
import { doubtsAboutDistances } from '../sense/distances.js';
import { doubtsAboutHeaders } from '../sense/headers.js';
import { doubtsAboutPositions } from '../sense/positions.js';
import { warnOfIdleSystem } from '../tables/layers/projection.js';
import { listsPoints, readContent } from './content.js';
import { type Draft, finish, isOnGlobe } from './draft.js';
import { joinList, readList } from './join.js';
import { type Beside, type Opened, openAll } from './open-all.js';
import { withQuantities } from './quantities.js';
import { readSiteFiles } from './read-site-files.js';
import { withRuleColumns } from './rule-columns.js';
import { withSiteFiles } from './site-files.js';
import { cutOffSites, readSuppliers } from './suppliers.js';
import { checkBeforeReading, checkColumnOptions, checkOptions } from './unused-options.js';

const WITHOUT_SITE_AMOUNTS: ReadOptions = {
  ignoreCosts: true,
  openingCost: undefined,
  capacityColumn: undefined,
  baselineColumn: undefined,
  keepColumn: undefined,
  forbidColumn: undefined,
  groupColumn: undefined,
  handlingColumn: undefined,
  minLoadColumn: undefined,
};

/** `contexts` receives each file's context as it is opened, so that a preview outlives an error. */
export async function problemOf(
  load: Load,
  input: Source,
  given: ReadOptions<Sources>,
  contexts: Context[] = [],
): Promise<Reading> {
  const siteSources = [given.sites ?? []].flat();
  const ignoreCosts = given.ignoreCosts || given.openingCost !== undefined;
  const options = { ...given, sites: siteSources.at(0), ignoreCosts };
  checkBeforeReading(options, [input, ...siteSources]);
  const opened = await openAll(load, input, options, siteSources, contexts);
  const tables = readTables(opened, options, contexts);
  let { reading } = tables;
  if (options.roads === undefined) reading = warnOfIdleSystem(reading, options);
  else {
    const { alongRoads } = await import('../roads/along-roads.js');
    reading = await alongRoads(reading, await load(options.roads), options);
  }
  const { problem, unit } = reading;
  // Great circles need no unit beside them.
  const isImplied = unit === undefined || isOnGlobe(problem.distances);
  const measured = {
    ...reading,
    problem: isImplied ? problem : { ...problem, unit },
    warnings: [...reading.warnings, ...cutOffSites(problem)],
  };
  return withRuleColumns(measured, tables.draft, contexts[0].labels.ids, options);
}

function readTables(
  { file, clients, sites, suppliers }: Opened,
  options: ReadOptions,
  contexts: readonly Context[],
): { reading: Reading; draft: Draft } {
  const [own] = contexts;
  const hasCandidates = sites.some(({ context }) => !context.isKept);
  // Sites with their own coordinates owe nothing to the input, whose amounts then do not matter.
  const isReplaced =
    hasCandidates &&
    sites.every((beside) => listsPoints(beside.file, beside.context)) &&
    'grid' in file &&
    listsPoints(file, own);
  const { format, ...content } = readContent(
    file,
    isReplaced ? { ...own, options: { ...own.options, ...WITHOUT_SITE_AMOUNTS } } : own,
  );

  const joined = clients ? withClients(content, clients, hasCandidates) : content;
  const { pool, siteFiles } = readSiteFiles(joined, sites);
  const whole = withSiteFiles(pool, siteFiles, sites.at(-1)?.context ?? own);
  const ofQuantities: string[] = [];
  const draft = withQuantities(whole, options, ofQuantities);
  const finished = finish(draft);
  const supplied = suppliers && readSuppliers(suppliers, content, draft, finished.problem);
  checkColumnOptions(contexts, format, options);
  const warnings = contexts.flatMap((context) => context.warnings);
  warnings.push(
    ...ofQuantities,
    ...checkOptions(draft, format, options),
    ...doubtsAboutHeaders(draft, contexts, options),
    ...doubtsAboutDistances(draft, options),
    ...doubtsAboutPositions(joined, siteFiles, options),
  );
  const { distances } = whole;
  const reading = {
    ...finished,
    ...(supplied && { problem: { ...finished.problem, suppliers: supplied } }),
    ...(isCovers(options) && { maxDistance: 0 }),
    ...(draft.distances !== distances && 'values' in distances && { fileValues: distances.values }),
    format,
    columns: columnsOf(contexts),
    warnings,
  };
  return { reading, draft };
}

function withClients(draft: Draft, { file, context }: Beside, hasCandidates: boolean): Draft {
  if (!('grid' in file)) {
    throw new InputError(`${file.name} is no table. Give --clients a header and a row per client.`);
  }
  const side = !hasCandidates && draft.clients.ids === draft.sites.ids ? 'both' : 'clients';
  const sided: Context = { ...context, side };
  return joinList(draft, 'clients', readList(draft, 'clients', file.grid, sided), sided);
}

/** Where several files of sites head one role differently, each header is listed. */
function columnsOf(contexts: readonly Context[]): Record<string, string> {
  const headers = new Map<string, Set<string>>();
  for (const { of, columns } of contexts) {
    for (const [role, header] of Object.entries(columns)) {
      const key = of === 'input' ? role : `${of} ${role}`;
      headers.set(key, (headers.get(key) ?? new Set<string>()).add(header));
    }
  }
  return Object.fromEntries([...headers].map(([key, all]) => [key, [...all].join(' / ')]));
}
