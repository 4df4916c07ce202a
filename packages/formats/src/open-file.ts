import { InputError } from '@roundtable/metrics';
import { type Benchmark, isBenchmark, recogniseBenchmark } from './benchmarks/benchmark.js';
import { decodeText } from './decode.js';
import { openJson } from './json/grids.js';
import { looksLikeJson } from './json/syntax.js';
import { type Context, type Layout, readChoices, type Source } from './reading.js';
import { loadSource, startsWith } from './source.js';
import { splitText } from './table/delimiter.js';
import type { Grid } from './table/grid.js';
import { findHeader } from './table/header.js';
import { withoutTotals } from './table/totals.js';
import { checkChoice } from './wording.js';

export type OpenFile =
  | { readonly grid: Grid; readonly layout: Layout | undefined }
  | { readonly benchmark: Benchmark; readonly name: string; readonly text: string };

/** Recognises a file by its content, never by its name. */
export async function openFile(source: Source, context: Context): Promise<OpenFile> {
  const file = await recognise(source, context);
  return 'grid' in file ? { ...file, grid: withoutTotals(file.grid, context.warnings) } : file;
}

async function recognise(source: Source, context: Context): Promise<OpenFile> {
  const { options } = context;
  const layout = checkChoice('--format', options.format, readChoices.format);
  const file = await loadSource(source);
  const { name, bytes } = file;
  if (startsWith(bytes, 0x50, 0x4b, 3, 4)) {
    const { openWorkbook } = await import('./xlsx/workbook.js');
    return { grid: openWorkbook(file, context), layout };
  }
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    throw new InputError(
      `${name} is an old .xls workbook, or has a password. Save it as plain xlsx or as CSV.`,
    );
  }

  const text = withoutCodeFence(decodeText(file, context));
  const isGuessed = layout === undefined && options.delimiter === undefined;
  const benchmark = isGuessed ? recogniseBenchmark(text) : layout;
  if (benchmark && isBenchmark(benchmark)) return { benchmark, name, text };
  if (looksLikeJson(text)) return { grid: openJson(name, text), layout };
  if (/^\s*<(\?xml|!doctype|html|table|kml)/i.test(text)) {
    throw new InputError(`${name} is a web page or XML. Save its data as CSV, xlsx or GeoJSON.`);
  }
  const hasHeader = (sample: Grid): boolean => findHeader(sample, options) !== undefined;
  const grid = splitText(name, text, options.delimiter, hasHeader);
  if (grid.rows === 0) throw new InputError(`${name} has only empty cells. Add the data.`);
  return { grid, layout };
}

/** Text copied from a chat or a README often keeps its fence. Its lines keep their numbers. */
function withoutCodeFence(text: string): string {
  return text.startsWith('```') ? text.replace(/^```\w*$/gm, '') : text;
}
