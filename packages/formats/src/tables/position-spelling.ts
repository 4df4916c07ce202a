/** A position in one cell. `isLatFirst` is unknown for two bare numbers. */
export interface SpeltPosition {
  readonly first: number;
  readonly second: number;
  readonly isLatFirst: boolean | undefined;
  readonly isWkt: boolean;
}

const LONGEST = 120;
const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const ANGLE = new RegExp(
  `^([NSEW+-]?) ?${PART}(?:(?: ?[°º˚d:] ?| )${PART}(?:(?: ?['′’m:] ?| )${PART})?)? ?(?:[°º˚'′’"″”]|'')? ?([NSEW]?)$`,
);
const WKT_POINT = /^(?:SRID=\d+;)?(?:MULTI)?POINT ?Z?M? ?\(+ ?([^\s(),]+) ([^\s(),]+)[^(),]*\)+$/i;

/** Degrees from `50°06'00"N`, `N 50 6.5` or `8.1 W`, or NaN. `sides` are the letters allowed. */
export function readAngle(text: string, sides: string = 'NSEW'): number {
  const match =
    text.length > LONGEST ? null : ANGLE.exec(text.replace(/\s+/g, ' ').replace('−', '-'));
  if (!match) return Number.NaN;
  const [, before, whole, minutes, seconds, after] = match;
  const side = before + after;
  const parts = [whole, minutes, seconds]
    .filter(Boolean)
    .map((part) => Number(part.replace(',', '.')));
  const isSound =
    side.length < 2 &&
    (/^[+-]?$/.test(side) || sides.includes(side)) &&
    parts.slice(0, -1).every(Number.isInteger) &&
    parts.slice(1).every((part) => part < 60);
  if (!isSound) return Number.NaN;
  const size = parts.reduce((sum, part, at) => sum + part / 60 ** at);
  return /[SW-]/.test(side) ? -size : size;
}

/** A WKT point, or two angles such as `50.1, 8.1` or `50°06'N 8°06'E`. */
export function readPosition(cell: string): SpeltPosition | undefined {
  if (cell.length > LONGEST) return undefined;
  const text = cell.replace(/\s+/g, ' ');
  const point = WKT_POINT.exec(text)?.slice(1).map(Number);
  if (point?.every(Number.isFinite)) {
    return { first: point[0], second: point[1], isLatFirst: false, isWkt: true };
  }
  const bare = text.replace(/^[([] ?| ?[)\]]$/g, '');
  for (const separator of [
    / ?[;/] ?/,
    /, /,
    / ?, ?/,
    /(?<=[\d°'"′″] ?[NSEW]) /,
    / (?=[NSEW] ?\d)/,
    / /,
  ]) {
    const halves = bare.split(separator);
    if (halves.length !== 2) continue;
    const [first, second] = halves.map((half) => readAngle(half));
    if (Number.isNaN(first + second)) continue;
    const isLatFirst = /[NS]/.test(halves[0]) ? true : /[NS]/.test(halves[1]) ? false : undefined;
    return { first, second, isLatFirst, isWkt: false };
  }
  return undefined;
}
