import { type Context, readChoices } from '../reading.js';
import { checkChoice } from '../wording.js';
import { columnName, columnsCalled, isNamedFor, suggests } from './column-names.js';
import { filledWidth, type Grid, rowTexts, textAt } from './grid.js';
import { TITLE_ROWS } from './header.js';
import { isAbsent, isNumeric } from './number-spelling.js';

/** Where a matrix lies in its grid, and which labels it has. */
export interface MatrixLabels {
  /** The first row below any title. */
  readonly top: number;
  /** The first column that is not empty throughout. */
  readonly left: number;
  readonly hasHeader: boolean;
  readonly hasIds: boolean;
  /** The header has no cell above the ids, as R writes it. */
  readonly lacksCorner: boolean;
}

const SAMPLE = 200;
const isWord = (text: string): boolean => !isAbsent(text) && !isNumeric(text);
const areMostlyWords = (texts: readonly string[]): boolean =>
  texts.filter(isWord).length > texts.filter(isNumeric).length;
const countUp = (texts: readonly string[]): boolean =>
  [0, 1].some((first) => texts.every((text, at) => text === String(first + at)));

export function findMatrixLabels(grid: Grid, context: Context): MatrixLabels {
  const top = firstBelowTitles(grid);
  const sampleRows = Array.from({ length: Math.min(grid.rows - top, SAMPLE) }, (_, k) => top + k);
  const columnTexts = (column: number): string[] =>
    sampleRows.map((row) => textAt(grid, row, column));
  let left = 0;
  // In a headerless matrix an empty first column is a site that reaches nobody.
  if (areMostlyWords(rowTexts(grid, top).slice(0, SAMPLE))) {
    while (left < SAMPLE && columnTexts(left).every((text) => text === '')) left++;
  }
  const across = rowTexts(grid, top).slice(left, Math.min(filledWidth(grid, top), SAMPLE));
  const isShort = top + 1 < grid.rows && filledWidth(grid, top + 1) === grid.width(top) + 1;

  const given = checkChoice(
    '--matrix-labels',
    context.options.matrixLabels,
    readChoices.matrixLabels,
  );
  const labels = given ?? detect(grid, top, across, columnTexts(left), isShort, context);
  const hasHeader = labels === 'both' || labels === 'header';
  const hasIds = labels === 'both' || labels === 'ids';
  return { top, left, hasHeader, hasIds, lacksCorner: labels === 'both' && isShort };
}

function detect(
  grid: Grid,
  top: number,
  across: readonly string[],
  down: readonly string[],
  isShort: boolean,
  { options, warnings }: Context,
): (typeof readChoices.matrixLabels)[number] {
  const [corner = '', ...labels] = across;
  const ids = down.slice(1);
  const name = columnName(corner);
  const isIdHeader =
    suggests('id', name) ||
    isNamedFor('client', name) ||
    (isWord(corner) && /[\\/]/.test(corner)) ||
    (options.idColumn !== undefined && columnsCalled([name], options.idColumn).length > 0);
  const idsRepeatLabels = ids.length > 1 && ids.every((id, at) => id === (labels[at] ?? id));
  if (areMostlyWords(labels) || (areMostlyWords(across) && !areMostlyWords(ids))) {
    const hasIds = corner === '' || isIdHeader || isShort || idsRepeatLabels || areMostlyWords(ids);
    return hasIds ? 'both' : 'header';
  }
  if (isShort && across.every((label, at) => label === ids[at])) return 'both';
  // A client called `Customer id` is unlikely, but `Depot` heads a list of places as often as not.
  const isSurelyHeader = isIdHeader && (!areMostlyWords(ids) || !isNumericZero(grid, top, 1));
  if (isWord(corner) && (isSurelyHeader || idsRepeatLabels)) return 'both';
  if (areMostlyWords(ids)) return corner === '' ? 'both' : 'ids';
  if (ids.length === 0 && isWord(corner)) return 'ids';

  // From here on the labels, if there are any, are numbers.
  const guess = guessNumericLabels(grid, top, across, down);
  if (guess !== 'none' && !(corner === '' && (idsRepeatLabels || countUp(labels)))) {
    const part = { both: 'row and column', header: 'row', ids: 'column' }[guess];
    warnings.push(
      `${grid.name}: the first ${part} were taken for ids. If they are distances, pass ` +
        '--matrix-labels none.',
    );
  }
  return guess;
}

function guessNumericLabels(
  grid: Grid,
  top: number,
  across: readonly string[],
  down: readonly string[],
): (typeof readChoices.matrixLabels)[number] {
  const areLabels = (texts: readonly string[]): boolean =>
    texts.length > 0 &&
    texts.every((text) => /^\d+$/.test(text)) &&
    new Set(texts).size === texts.length;
  if (across[0] === '') {
    const hasEmptyDiagonal = top + 1 < grid.rows && grid.cell(top + 1, 1) === '';
    return !hasEmptyDiagonal && areLabels(across.slice(1)) && areLabels(down.slice(1))
      ? 'both'
      : 'none';
  }
  const height = grid.rows - top;
  const width = filledWidth(grid, top);
  const hasZerosFrom = (row: number, column: number): boolean =>
    down.slice(1).every((_, k) => isNumericZero(grid, row + k, column + k));
  if (height < 3) return 'none';
  if (height === width + 1 && areLabels(across) && hasZerosFrom(top + 1, 0)) return 'header';
  if (width === height + 1 && countUp(down) && hasZerosFrom(top, 1)) return 'ids';
  return 'none';
}

function isNumericZero(grid: Grid, row: number, column: number): boolean {
  return /^0([.,]0*)?$/.test(textAt(grid, row, column));
}

/** A title is a row of words that does not span the matrix, or a lone count of the rows. */
function firstBelowTitles(grid: Grid): number {
  const width = Math.max(...[1, 2].map((back) => filledWidth(grid, Math.max(0, grid.rows - back))));
  let top = 0;
  for (; top < Math.min(grid.rows - 1, TITLE_ROWS); top++) {
    const texts = rowTexts(grid, top).filter((text) => text !== '');
    const isCount = width > 1 && grid.width(top) === 1 && texts[0] === String(grid.rows - top - 1);
    if (isCount || texts[0]?.startsWith('# ')) continue;
    if (!isWord(texts[0] ?? '')) break;
    const isLone = texts.length === 1 && width > 1 && grid.cell(top, 0) !== '';
    const isAboveHeader = areMostlyWords(rowTexts(grid, top + 1).slice(1, SAMPLE));
    const isOffWidth =
      areMostlyWords(texts) && texts.length < width - 1 && grid.cell(top, 0) !== '';
    if (!isLone && !isOffWidth && !(isAboveHeader && texts.length < filledWidth(grid, top + 1) - 1))
      break;
  }
  return top;
}
