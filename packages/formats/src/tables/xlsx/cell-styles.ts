import type { Cell } from '../grid.js';
import { type Archive, decodeEntities } from './archive.js';

/** Turns a stored number into what the sheet shows, where that changes its meaning. */
export type CellStyle = (value: number) => Cell;

const DAY_MS = 86_400_000;
const EPOCH_MS = Date.UTC(1899, 11, 30);

/** As text, so that a `1.5` which Excel turned into the first of May is no demand of 45,000. */
const asDate: CellStyle = (days) =>
  new Date(EPOCH_MS + days * DAY_MS).toJSON()?.slice(0, 10) ?? days;

/** The style of each style index. Most have none. */
export function readCellStyles(archive: Archive, path: string): (CellStyle | undefined)[] {
  const codes = new Map<number, string>();
  const styles: (CellStyle | undefined)[] = [];
  let inCellFormats = false;
  archive.read(path, {
    open(tag, attributes): void {
      if (tag === 'cellXfs') inCellFormats = true;
      if (tag !== 'numFmt' && !(tag === 'xf' && inCellFormats)) return;
      const { numFmtId, formatCode = '' } = attributes();
      const id = Number(numFmtId);
      if (tag === 'numFmt') codes.set(id, decodeEntities(formatCode.slice(0, 255)));
      else styles.push(styleOf(id, codes.get(id) ?? ''));
    },
    close(tag): void {
      if (tag === 'cellXfs') inCellFormats = false;
    },
  });
  return styles;
}

function styleOf(id: number, code: string): CellStyle | undefined {
  // Postal codes are numbers shown with leading zeros.
  if (/^00+$/.test(code)) {
    return (value) =>
      Number.isSafeInteger(value) && value >= 0 ? String(value).padStart(code.length, '0') : value;
  }
  const isBuiltInDate = (id >= 14 && id <= 17) || id === 22;
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  return isBuiltInDate || /yy|mmm|d[-./ ]*m|m[-./ ]*d/i.test(symbols) ? asDate : undefined;
}
