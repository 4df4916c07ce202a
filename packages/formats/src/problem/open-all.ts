import { InputError } from '@roundtable/metrics';
import { startsWith } from '../bytes/bytes.js';
import {
  type Context,
  createContext,
  type Load,
  type NamedBytes,
  type ReadOptions,
  type Source,
} from '../reading.js';
import { openTable } from '../roles/header.js';
import { withPositionColumn } from '../roles/position-column.js';
import { isKml } from '../tables/layers/index.js';
import type { OpenFile } from '../tables/open-file.js';

export interface Beside {
  readonly file: OpenFile;
  readonly context: Context;
}

export interface Opened {
  readonly file: OpenFile;
  readonly clients: Beside | undefined;
  readonly sites: readonly Beside[];
  readonly suppliers: Beside | undefined;
}

/** Opens the input and the tables beside it, each with the options that are meant for it. */
export async function openAll(
  load: Load,
  input: Source,
  options: ReadOptions,
  siteSources: readonly Source[],
  contexts: Context[],
): Promise<Opened> {
  const bytes = await load(input);
  const keptSources = [options.keepSites ?? []].flat();
  const given = {
    clients: options.clients,
    sites: options.sites,
    keep: keptSources.at(0),
    suppliers: options.suppliers,
  };
  const named = (['clients', 'sites', 'keep', 'suppliers'] as const).filter(
    (of) => given[of] ?? options[`${of}Sheet`],
  );
  const beside = named.filter((of) => given[of] ?? hasSheets(bytes));
  // A position would find a column in any matrix, so beside a table of clients it means that table.
  const byName = (wanted?: string): string | undefined => (Number(wanted) > 0 ? undefined : wanted);
  const ofClients = beside.includes('clients') && {
    idColumn: undefined,
    demandColumn: byName(options.demandColumn),
    loadColumn: byName(options.loadColumn),
    reachColumn: byName(options.reachColumn),
  };
  const own = createContext(
    { ...options, ...ofClients },
    {
      side: beside.includes('sites') ? 'clients' : 'both',
      isAlone: beside.every((of) => of === 'suppliers'),
    },
  );
  for (const of of named.filter((side) => !beside.includes(side))) {
    const flag = of === 'keep' ? '--keep-sites' : `--${of}`;
    own.warnings.push(
      `${bytes.name} is no workbook, so --${of}-sheet was not used. Name one with ${flag}.`,
    );
  }
  contexts.push(own);
  const file = await openPlaces(bytes, own);
  const { clientColumn, siteColumn, distanceColumn, format, matrixLabels, transpose, ...shared } =
    options;
  const withClients = [bytes];
  const open = async (role: keyof typeof given, source?: Source): Promise<Beside> => {
    const of = role === 'keep' ? 'sites' : role;
    const context = createContext(
      { ...shared, sheet: options[`${role}Sheet`] },
      { side: of, of, isKept: role === 'keep', isAlone: false, labels: own.labels },
    );
    contexts.push(context);
    const named = source === undefined ? bytes : await load(source);
    if (role === 'clients') withClients.push(named);
    const needsSheet = role === 'keep' || role === 'suppliers';
    if (needsSheet && options[`${role}Sheet`] === undefined) checkApart(named, withClients, role);
    return { file: await openPlaces(named, context), context };
  };
  const clients = beside.includes('clients') ? await open('clients', options.clients) : undefined;
  const sites: Beside[] = [];
  if (beside.includes('sites') && siteSources.length === 0) sites.push(await open('sites'));
  for (const source of siteSources) sites.push(await open('sites', source));
  if (beside.includes('keep') && keptSources.length === 0) sites.push(await open('keep'));
  for (const source of keptSources) sites.push(await open('keep', source));
  const suppliers = beside.includes('suppliers')
    ? await open('suppliers', options.suppliers)
    : undefined;
  return { file, clients, sites, suppliers };
}

/** A zip archive such as a workbook, a GeoPackage, or KML with its folders. */
function hasSheets({ bytes }: NamedBytes): boolean {
  return startsWith(bytes, 0x50, 0x4b) || startsWith(bytes, 0x53, 0x51, 0x4c, 0x69) || isKml(bytes);
}

/** The sheet that is read by default may be the clients' own, and then they would all stay open, or supply. */
function checkApart(
  file: NamedBytes,
  withClients: readonly NamedBytes[],
  role: 'keep' | 'suppliers',
): void {
  const isSame = ({ bytes }: NamedBytes): boolean =>
    bytes.length === file.bytes.length && bytes.every((byte, at) => byte === file.bytes[at]);
  if (!hasSheets(file) || !withClients.some(isSame)) return;
  const whose =
    role === 'keep'
      ? 'the sites that stay open with --keep-sheet. --sites-sheet is for that of the candidates'
      : 'the suppliers with --suppliers-sheet';
  throw new InputError(
    `${file.name} holds the clients too. Name the sheet, layer or folder of ${whose}.`,
  );
}

async function openPlaces(bytes: NamedBytes, context: Context): Promise<OpenFile> {
  const file = await openTable(bytes, context);
  const mayListPoints =
    (context.options.format ?? 'points') === 'points' && !context.options.matrixLabels;
  return 'grid' in file && mayListPoints
    ? { ...file, grid: withPositionColumn(file.grid, context) }
    : file;
}
