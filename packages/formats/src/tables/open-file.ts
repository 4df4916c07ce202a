import { InputError } from '@roundtable/metrics';
import { startsWith } from '../bytes/bytes.js';
import { decodeText } from '../bytes/decode.js';
import { type Context, type Layout, type NamedBytes, readChoices, sheetFlag } from '../reading.js';
import { checkChoice } from '../wording.js';
import { type Benchmark, isBenchmark, recogniseBenchmark } from './benchmark-kind.js';
import {
  type Grid,
  type HeaderTest,
  rowTexts,
  TITLE_ROWS,
  textAt,
  withTruthsAsNumbers,
} from './grid.js';
import { openJson } from './json/grids.js';
import type { Routes } from './json/routing.js';
import { looksLikeJson } from './json/syntax.js';
import { readLayer } from './layers/index.js';
import { loadNamedSystem } from './layers/projection.js';
import { gridOfLayer } from './records.js';
import { splitText } from './text/delimited-grid.js';
import { withoutTotals } from './totals.js';

export interface OpenGrid {
  readonly grid: Grid;
  readonly layout: Layout | undefined;
  /** What a routing service says of its matrix. */
  readonly routes?: Routes | undefined;
}

export type OpenFile =
  OpenGrid | { readonly benchmark: Benchmark; readonly name: string; readonly text: string };

/** Recognises a file by its content, never by its name. */
export async function openFile(
  file: NamedBytes,
  context: Context,
  hasHeader: HeaderTest,
  listsPairs: HeaderTest,
): Promise<OpenFile> {
  context.namedSystem = await loadNamedSystem(context.options.crs);
  const opened = await recognise(file, context, hasHeader, listsPairs);
  if (!('grid' in opened)) return opened;
  const cells = opened.layout === 'covers' ? withTruthsAsNumbers(opened.grid) : opened.grid;
  const grid = withoutTotals(cells, context.warnings);
  context.seen.cells = {
    headers: rowTexts(grid, 0).fill(''),
    size: grid.rows,
    roles: new Map(),
    text: (row, column) => textAt(grid, row, column),
  };
  return { ...opened, grid };
}

async function recognise(
  file: NamedBytes,
  context: Context,
  hasHeader: HeaderTest,
  listsPairs: HeaderTest,
): Promise<OpenFile> {
  const { options } = context;
  const layout = checkChoice('--format', options.format, readChoices.format);
  const { name, bytes } = file;
  const layer = await readLayer(file, context, listsPairs);
  if (layer) return { grid: gridOfLayer(layer), layout };
  if (startsWith(bytes, 0x50, 0x4b, 3, 4)) {
    const { openWorkbook } = await import('./xlsx/workbook.js');
    return { grid: openWorkbook(file, context, hasHeader), layout };
  }
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    throw new InputError(
      `${name} is an old .xls workbook, or has a password. Save it as plain xlsx or as CSV.`,
    );
  }

  const text = withoutCodeFence(decodeText(file, context));
  if (options.sheet !== undefined) {
    context.warnings.push(`${name} is no workbook, so ${sheetFlag(context)} was not used.`);
  }
  const isGuessed = layout === undefined && options.delimiter === undefined;
  const benchmark = isGuessed ? recogniseBenchmark(text) : layout;
  if (benchmark && isBenchmark(benchmark)) return { benchmark, name, text };
  if (looksLikeJson(text)) return { layout, ...(await openJson(name, text, context)) };
  if (/^\s*<(\?xml|!doctype|html|table|kml)/i.test(text)) {
    throw new InputError(`${name} is a web page or XML. Save its data as CSV, xlsx or GeoJSON.`);
  }
  const markdown = markdownTable(text);
  const grid = splitText(name, markdown ?? text, markdown ? '|' : options.delimiter, hasHeader);
  if (grid.rows === 0) throw new InputError(`${name} has only empty cells. Add the data.`);
  return { grid, layout };
}

/** Text copied from a chat or a README often keeps its fence. Its lines keep their numbers. */
function withoutCodeFence(text: string): string {
  return text.startsWith('```') ? text.replace(/^```\w*$/gm, '') : text;
}

/** The cells of a Markdown table between bars, without its rule, its frame and the prose around it. */
function markdownTable(text: string): string | undefined {
  const isRule = (line: string): boolean =>
    /^[\s|:+-]+$/.test(line) && line.includes('|') && /--|:-|-:|^\|-/.test(line);
  const head = text.slice(0, 1 << 16).split('\n', TITLE_ROWS);
  if (!head.some(isRule)) return undefined;
  const cellsOf = (line: string): string =>
    line
      .trim()
      .replace(/^\||\|$/g, '')
      .replace(/(\*\*|`)([^|*`]*)\1/g, '$2');
  return text
    .split('\n')
    .map((line) => (isRule(line) || !line.includes('|') ? '' : cellsOf(line)))
    .join('\n');
}
