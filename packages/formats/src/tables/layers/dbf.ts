// A shapefile's attributes. The reader in shpjs keeps deleted rows, rounds long ids, and takes
// text of an unknown encoding for UTF-8.
import { InputError } from '@roundtable/metrics';
import { fileLimits } from '../../bytes/bytes.js';
import type { Context, NamedBytes } from '../../reading.js';
import { checkLimit, quote } from '../../wording.js';
import type { JsonObject } from '../records.js';
import { recordOf } from './features.js';

const FIELD_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;

const CODE_PAGES: Readonly<Record<string, string>> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  65001: 'utf-8',
};

/** Nothing for a row that is marked as deleted. */
export function readDbf(
  file: NamedBytes,
  codePage: string | undefined,
  context: Context,
): (JsonObject | undefined)[] {
  const { name, bytes } = file;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [rows, top, width] = [
    view.getUint32(4, true),
    view.getUint16(8, true),
    view.getUint16(10, true),
  ];
  const decode = decoderFor(file, codePage, context);
  const fields: { header: string; type: string; start: number; end: number }[] = [];
  let start = 1;
  for (
    let at = FIELD_BYTES;
    at + FIELD_BYTES <= top && bytes[at] !== END_OF_FIELDS;
    at += FIELD_BYTES
  ) {
    const title = bytes.subarray(at, at + 11);
    const header = decode(title.includes(0) ? title.subarray(0, title.indexOf(0)) : title);
    const end = start + view.getUint8(at + 16);
    fields.push({ header, type: String.fromCharCode(bytes[at + 11]), start, end });
    start = end;
  }
  if (start > width || top + rows * width > bytes.length) {
    throw new InputError(`${name} is cut short or damaged. Export the layer again.`);
  }
  checkLimit(name, rows * Math.max(1, fields.length), fileLimits.tableCells, 'cells');
  const headers = fields.map(({ header }) => header);
  return Array.from({ length: rows }, (_, row) => {
    const line = bytes.subarray(top + row * width, top + (row + 1) * width);
    if (line[0] === DELETED) return undefined;
    const values = fields.map(({ type, start, end }) =>
      valueIn(type, decode(line.subarray(start, end))),
    );
    return recordOf(headers, values);
  });
}

function valueIn(type: string, text: string): unknown {
  if (type === 'L') return /^[ytnf]$/i.test(text) ? /[yt]/i.test(text) : null;
  if (type !== 'N' && type !== 'F') return text;
  // GDAL writes a missing number as asterisks.
  if (/^\**$/.test(text)) return null;
  return /^\d{16,}$/.test(text) || Number.isNaN(Number(text)) ? text : Number(text);
}

function decoderFor(
  { name }: NamedBytes,
  codePage: string | undefined,
  { options, warnings }: Context,
): (bytes: Uint8Array) => string {
  const declared = decoderOf(options.encoding ?? labelOf(codePage ?? ''));
  if (options.encoding !== undefined && declared === undefined) {
    throw new InputError(
      `--encoding ${quote(options.encoding)} is unknown. Try utf-8 or windows-1252.`,
    );
  }
  const utf8 = new TextDecoder('utf-8', { fatal: true });
  const western = new TextDecoder('windows-1252');
  let hasWarned = false;
  const decode = (bytes: Uint8Array): string => {
    // Unless it streams, Node 20 decodes Windows-1252 as Latin-1.
    if (declared) return declared.decode(bytes, { stream: true }) + declared.decode();
    try {
      return utf8.decode(bytes);
    } catch {
      const guess = western.decode(bytes, { stream: true });
      if (!hasWarned) {
        warnings.push(
          `${name} is not UTF-8, and ${quote(guess.trim())} was read in Windows-1252. If that is wrong, pass --encoding.`,
        );
      }
      hasWarned = true;
      return guess;
    }
  };
  return (bytes) => decode(bytes).replaceAll('\0', '').trim();
}

/** A .cpg file says `UTF-8`, `1252`, `ANSI 1251` or `88591`. */
function labelOf(codePage: string): string {
  const number = /^(?:ANSI|OEM|CP)? ?(\d+)$/i.exec(codePage)?.[1];
  if (number === undefined) return codePage;
  return (
    CODE_PAGES[number] ??
    (number.startsWith('8859') ? `iso-8859-${number.slice(4)}` : `windows-${number}`)
  );
}

function decoderOf(label: string): InstanceType<typeof TextDecoder> | undefined {
  try {
    return new TextDecoder(label);
  } catch {
    return undefined;
  }
}
