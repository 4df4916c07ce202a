import type { readChoices } from '../../reading.js';
import { isNumeric, isWord, readSpelling } from '../../tables/number-spelling.js';
import { columnName, columnsCalled, isNamedFor, suggests } from '../column-names.js';
import { countUp } from '../ids.js';

type Labels = (typeof readChoices.matrixLabels)[number];

/** The top left of a matrix, labels included. */
export interface Corner {
  /** The start of the first row, and of the first column. Both begin with the corner cell. */
  readonly across: readonly string[];
  readonly down: readonly string[];
  readonly width: number;
  readonly height: number;
  /** The first row is one cell shorter than the second. */
  readonly isShort: boolean;
  readonly idColumn: string | undefined;
  text(row: number, column: number): string;
}

export interface Guess {
  readonly labels: Labels;
  /** The labels that could also be distances. */
  readonly doubt?: Exclude<Labels, 'none'> | undefined;
  /** The first row was read as distances, but could be a header. */
  readonly mayHaveHeader?: boolean;
}

export function areMostlyWords(texts: readonly string[]): boolean {
  return texts.filter(isWord).length > texts.filter(isNumeric).length;
}

const areDistinctIntegers = (texts: readonly string[]): boolean =>
  texts.length > 0 &&
  texts.every((text) => /^\d+$/.test(text)) &&
  new Set(texts).size === texts.length;

/** Labels are words, or numbers that the corner cell or the shape of the matrix vouches for. */
export function guessLabels(corner: Corner): Guess {
  const { across, down, isShort } = corner;
  const [first = '', ...labels] = across;
  const ids = down.slice(1);
  if (first !== '' && headsIds(corner, first)) return { labels: 'both' };
  const hasWordHeader =
    areMostlyWords(labels) ||
    (areMostlyWords(across) && !areMostlyWords(ids) && ids.length > 0) ||
    labels.some((text) =>
      (['demand', 'cost'] as const).some((role) => isNamedFor(role, columnName(text))),
    );
  if (hasWordHeader) return guessUnderHeader(corner);
  if (isShort && across.every((label, at) => label === (ids[at] ?? label)))
    return { labels: 'both' };

  const mayBeHeader = areDistinctIntegers(labels);
  if (areMostlyWords(ids.length > 0 ? ids : down)) {
    if (first === '') return { labels: 'both' };
    const isCaption = /[\\/]/.test(first) || suggests('id', columnName(first));
    if (isCaption && mayBeHeader && labels[0] !== '0') return { labels: 'both', doubt: 'header' };
    const header =
      hasZerosFrom(corner, 0, 1) && corner.width === corner.height + 1
        ? 'no'
        : numberedHeader(corner, 1);
    return header === 'yes'
      ? { labels: 'both', doubt: 'header' }
      : { labels: 'ids', mayHaveHeader: header === 'maybe' };
  }
  if (first === '' || isWord(first)) {
    const hasEmptyDiagonal = first === '' && corner.text(1, 1) === '';
    if (hasEmptyDiagonal || !mayBeHeader || !areDistinctIntegers(ids)) return { labels: 'none' };
    return { labels: 'both', doubt: countUp(labels) && countUp(ids) ? undefined : 'both' };
  }
  return guessByShape(corner);
}

/** A corner cell that could not be the name of a place. */
function headsIds({ idColumn }: Corner, text: string): boolean {
  const name = columnName(text);
  if (idColumn !== undefined && isWord(text) && columnsCalled([name], idColumn).length > 0)
    return true;
  return isNamedFor('client', name) || /^(id|name|code|zip)$/.test(name.words.at(-1) ?? '');
}

function guessUnderHeader(corner: Corner): Guess {
  const { across, down, width, height, isShort, idColumn } = corner;
  const ids = down.slice(1);
  const hasIdHeader = idColumn !== undefined || across.some((text) => /^(id|name)$/i.test(text));
  if (across[0] === '' || isShort || hasIdHeader || areMostlyWords(ids)) return { labels: 'both' };
  if (height === width + 1 && hasZerosFrom(corner, 1, 0)) return { labels: 'header' };
  const isCaption = suggests('id', columnName(across[0]));
  const areIds = isCaption ? areDistinctIntegers(ids) : ids.length > 2 && countUp(ids);
  return areIds ? { labels: 'both', doubt: 'ids' } : { labels: 'header' };
}

/** One row or column too many, beside a zero diagonal. */
function guessByShape(corner: Corner): Guess {
  const { across, down, width, height } = corner;
  if (
    height === width + 1 &&
    height > 2 &&
    areDistinctIntegers(across) &&
    hasZerosFrom(corner, 1, 0)
  ) {
    return { labels: 'header', doubt: 'header' };
  }
  if (width === height + 1 && height > 2 && countUp(down) && hasZerosFrom(corner, 0, 1)) {
    return { labels: 'ids', doubt: 'ids' };
  }
  if (width === height && hasZerosFrom(corner, 0, 0)) return { labels: 'none' };
  const header = numberedHeader(corner, 0);
  if (header === 'yes') return { labels: 'header', doubt: 'header' };
  if (height > 4 && width > 2 && countUp(down)) return { labels: 'ids', doubt: 'ids' };
  return { labels: 'none', mayHaveHeader: header === 'maybe' };
}

/** Whether the first row numbers the columns from `left` on, as pandas does, by how unlike data it is. */
function numberedHeader({ across, height, text }: Corner, left: number): 'yes' | 'maybe' | 'no' {
  const labels = across.slice(left);
  if (labels.length < 2 || height < 2) return 'no';
  if (!areDistinctIntegers(labels)) {
    const values = labels.map((label) => String(readSpelling(label).point));
    return labels.length > 3 && countUp(values) ? 'maybe' : 'no';
  }
  const hasFractions = [1, 2, 3].every(
    (row) => row >= height || labels.some((_, column) => /\d[.,]\d/.test(text(row, left + column))),
  );
  if (countUp(labels)) {
    return labels.length + (labels[0] === '0' ? 1 : 0) + (hasFractions ? 2 : 0) >= 5
      ? 'yes'
      : labels.length > 2
        ? 'maybe'
        : 'no';
  }
  return hasFractions && labels.length > 2 ? 'maybe' : 'no';
}

function hasZerosFrom({ down, text }: Corner, row: number, column: number): boolean {
  return down.slice(1).every((_, k) => /^0([.,]0*)?$/.test(text(row + k, column + k)));
}
