import { InputError } from '@roundtable/metrics';
import { type Context, type NamedBytes, sheetFlag } from '../../reading.js';
import { quote, quoteSome } from '../../wording.js';
import type { Grid } from '../grid.js';
import { Archive, decodeEntities } from './archive.js';
import { readCellStyles } from './cell-styles.js';
import { readSharedStrings, readSheet } from './sheet.js';

interface Relationship {
  readonly id: string;
  readonly type: string;
  readonly path: string;
}

interface Sheet {
  readonly title: string;
  readonly path: string;
  readonly isHidden: boolean;
}

/** The sheet asked for, or else the first visible one that holds a table. */
export function openWorkbook(
  file: NamedBytes,
  context: Context,
  hasHeader: (grid: Grid) => boolean,
): Grid {
  const { options, warnings } = context;
  const archive = new Archive(file);
  const workbook = pathOf(readRelationships(archive, ''), 'officeDocument') ?? 'xl/workbook.xml';
  const relationships = readRelationships(archive, workbook);
  const sheets = listSheets(archive, workbook, relationships);
  const shared = {
    strings: readSharedStrings(
      archive,
      pathOf(relationships, 'sharedStrings') ?? 'xl/sharedStrings.xml',
    ),
    styles: readCellStyles(archive, pathOf(relationships, 'styles') ?? 'xl/styles.xml'),
  };

  const flag = sheetFlag(context);
  const files = { sites: options.sites, clients: options.clients, keep: options.keepSites };
  const taken = (['sites', 'clients', 'keep'] as const).flatMap((side) => {
    const wanted = context.of === 'input' && !files[side] ? options[`${side}Sheet`] : undefined;
    return wanted === undefined ? [] : sheetCalled(file.name, sheets, wanted, `--${side}-sheet`);
  });
  const candidates =
    options.sheet === undefined
      ? sheets.filter((sheet) => !sheet.isHidden && !taken.includes(sheet))
      : [sheetCalled(file.name, sheets, options.sheet, flag)];
  let best: { sheet: Sheet; grid: Grid; rank: number } | undefined;
  for (const sheet of candidates) {
    const name = sheets.length > 1 ? `${file.name}, sheet ${quote(sheet.title)}` : file.name;
    const grid = readSheet(archive, sheet.path, name, shared);
    if (grid.rows === 0) continue;
    const rank = hasHeader(grid) || endsInNumbers(grid) ? 1 : 0;
    if (best === undefined || rank > best.rank) best = { sheet, grid, rank };
    if (rank > 0) break;
  }
  if (best === undefined)
    throw new InputError(`${file.name} is empty. Add data, or check ${flag}.`);

  const others = candidates.filter((sheet) => sheet !== best.sheet).map(({ title }) => title);
  if (others.length > 0) {
    warnings.push(
      `${file.name}: read the sheet ${quote(best.sheet.title)}, not ${quoteSome(others)}. ` +
        `To choose, pass ${flag}.`,
    );
  }
  return best.grid;
}

/** A matrix has no telling header, but unlike a cover sheet it has several numbers to a row. */
function endsInNumbers(grid: Grid): boolean {
  const row = grid.rows - 1;
  return [1, 2].every((back) => !Number.isNaN(grid.plain(row, grid.width(row) - back)));
}

function sheetCalled(name: string, sheets: readonly Sheet[], wanted: string, flag: string): Sheet {
  const sheet =
    sheets.find(({ title }) => title.toLowerCase() === wanted.toLowerCase()) ??
    sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const titles = quoteSome(
    sheets.map(({ title }) => title),
    40,
  );
  throw new InputError(`${name}: ${flag} ${quote(wanted)} matches none of its sheets: ${titles}.`);
}

function listSheets(archive: Archive, workbook: string, relationships: Relationship[]): Sheet[] {
  const sheets: Sheet[] = [];
  archive.read(workbook, {
    open(tag, attributes): void {
      if (tag !== 'sheet') return;
      const { name = '', state = 'visible', ...others } = attributes();
      const id = Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1];
      const part = relationships.find((relationship) => relationship.id === id);
      if (part?.type !== 'worksheet') return;
      sheets.push({ title: decodeEntities(name), path: part.path, isHidden: state !== 'visible' });
    },
  });
  if (sheets.length === 0) throw archive.damaged();
  return sheets;
}

function readRelationships(archive: Archive, part: string): Relationship[] {
  const folder = part.slice(0, part.lastIndexOf('/') + 1);
  const relationships: Relationship[] = [];
  archive.read(`${folder}_rels/${part.slice(folder.length)}.rels`, {
    open(tag, attributes): void {
      if (tag !== 'Relationship') return;
      const { Id: id = '', Type: type = '', Target: target = '' } = attributes();
      const path = resolvePath(folder, target);
      relationships.push({ id, type: type.slice(type.lastIndexOf('/') + 1), path });
    },
  });
  return relationships;
}

function resolvePath(folder: string, target: string): string {
  const steps: string[] = [];
  for (const step of (target.startsWith('/') ? target : folder + target).split('/')) {
    if (step === '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

function pathOf(relationships: readonly Relationship[], wanted: string): string | undefined {
  return relationships.find(({ type }) => type === wanted)?.path;
}
