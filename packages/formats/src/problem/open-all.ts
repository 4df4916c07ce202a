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
  /** It was named by `keepSites`. */
  readonly isKept: boolean;
}

export interface Opened {
  readonly file: OpenFile;
  readonly clients: Beside | undefined;
  readonly sites: readonly Beside[];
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
  const hasSheets =
    startsWith(bytes.bytes, 0x50, 0x4b) ||
    startsWith(bytes.bytes, 0x53, 0x51, 0x4c, 0x69) ||
    isKml(bytes.bytes);
  const named = (['clients', 'sites'] as const).filter(
    (of) => options[of] ?? options[`${of}Sheet`],
  );
  const beside = named.filter((of) => options[of] ?? hasSheets);
  // A position would find a column in any matrix, so beside a table of clients it means that table.
  const byName = (wanted?: string): string | undefined => (Number(wanted) > 0 ? undefined : wanted);
  const ofClients = beside.includes('clients') && {
    idColumn: undefined,
    demandColumn: byName(options.demandColumn),
    loadColumn: byName(options.loadColumn),
  };
  const keptSources = [options.keepSites ?? []].flat();
  const own = createContext(
    { ...options, ...ofClients },
    {
      side: beside.includes('sites') ? 'clients' : 'both',
      isAlone: beside.length + keptSources.length === 0,
    },
  );
  for (const of of named.filter((side) => !beside.includes(side))) {
    own.warnings.push(
      `${bytes.name} is no workbook, so --${of}-sheet was not used. Name one with --${of}.`,
    );
  }
  contexts.push(own);
  const file = await openPlaces(bytes, own);
  const { clientColumn, siteColumn, distanceColumn, format, matrixLabels, transpose, ...shared } =
    options;
  const open = async (
    of: 'clients' | 'sites',
    source?: Source,
    isKept = false,
  ): Promise<Beside> => {
    const context = createContext(
      { ...shared, sheet: isKept ? undefined : options[`${of}Sheet`] },
      { side: of, of, isAlone: false },
    );
    contexts.push(context);
    const named = source === undefined ? bytes : await load(source);
    return { file: await openPlaces(named, context), context, isKept };
  };
  const clients = beside.includes('clients') ? await open('clients', options.clients) : undefined;
  const sites: Beside[] = [];
  if (beside.includes('sites') && siteSources.length === 0) sites.push(await open('sites'));
  for (const source of siteSources) sites.push(await open('sites', source));
  for (const source of keptSources) sites.push(await open('sites', source, true));
  return { file, clients, sites };
}

async function openPlaces(bytes: NamedBytes, context: Context): Promise<OpenFile> {
  const file = await openTable(bytes, context);
  const mayListPoints =
    (context.options.format ?? 'points') === 'points' && !context.options.matrixLabels;
  return 'grid' in file && mayListPoints
    ? { ...file, grid: withPositionColumn(file.grid, context) }
    : file;
}
