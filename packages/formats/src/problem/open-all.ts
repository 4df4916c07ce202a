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

interface Beside {
  readonly file: OpenFile;
  readonly context: Context;
}

/** Opens the input and the tables beside it, each with the options that are meant for it. */
export async function openAll(
  load: Load,
  input: Source,
  options: ReadOptions,
  contexts: Context[],
): Promise<{ file: OpenFile; clients?: Beside; sites?: Beside }> {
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
  const own = createContext(
    { ...options, ...ofClients },
    { side: beside.includes('sites') ? 'clients' : 'both', isAlone: beside.length === 0 },
  );
  for (const of of named.filter((side) => !beside.includes(side))) {
    own.warnings.push(
      `${bytes.name} is no workbook, so --${of}-sheet was not used. Name one with --${of}.`,
    );
  }
  contexts.push(own);
  const opened: { file: OpenFile; clients?: Beside; sites?: Beside } = {
    file: await openPlaces(bytes, own),
  };
  const { clientColumn, siteColumn, distanceColumn, format, matrixLabels, transpose, ...shared } =
    options;
  for (const of of beside) {
    const context = createContext(
      { ...shared, sheet: options[`${of}Sheet`] },
      { side: of, of, isAlone: false },
    );
    contexts.push(context);
    const source = options[of];
    opened[of] = {
      file: await openPlaces(source === undefined ? bytes : await load(source), context),
      context,
    };
  }
  return opened;
}

async function openPlaces(bytes: NamedBytes, context: Context): Promise<OpenFile> {
  const file = await openTable(bytes, context);
  const mayListPoints =
    (context.options.format ?? 'points') === 'points' && !context.options.matrixLabels;
  return 'grid' in file && mayListPoints
    ? { ...file, grid: withPositionColumn(file.grid, context) }
    : file;
}
