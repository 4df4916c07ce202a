import { type Context, readChoices } from '../../reading.js';
import { filledWidth, type Grid, rowTexts, TITLE_ROWS, textAt } from '../../tables/grid.js';
import { isWord } from '../../tables/number-spelling.js';
import { checkChoice } from '../../wording.js';
import { columnName, isNamedFor } from '../column-names.js';
import { countUp } from '../ids.js';
import { attributeNamed, isNotes } from './attribute-labels.js';
import { areMostlyWords, guessLabels } from './label-guess.js';

/** Where a matrix lies in its grid, and which labels it has. */
export interface MatrixLabels {
  /** The first row below any title. */
  readonly top: number;
  /** The first column that is neither empty throughout nor a count of the rows. */
  readonly left: number;
  readonly hasHeader: boolean;
  readonly hasIds: boolean;
  /** Where the ids are, unless a header says otherwise. */
  readonly idsAt: number;
  /** The header has no cell above the ids, as R writes it. */
  readonly lacksCorner: boolean;
}

const SAMPLE = 200;
const PARTS = { both: 'row and column were', header: 'row was', ids: 'column was' } as const;

export function findMatrixLabels(
  grid: Grid,
  { options, warnings }: Context,
  isTransposed: boolean = false,
): MatrixLabels {
  // Transposing has already left the titles behind.
  const top = isTransposed ? 0 : firstBelowTitles(grid);
  const height = grid.rows - top;
  const columnTexts = (column: number): string[] =>
    Array.from({ length: Math.min(height, SAMPLE) }, (_, k) => textAt(grid, top + k, column));
  let left = 0;
  // In a headerless matrix an empty first column is a site that reaches nobody.
  if (areMostlyWords(rowTexts(grid, top).slice(0, SAMPLE))) {
    while (left < SAMPLE && columnTexts(left).every((text) => text === '')) left++;
  }
  // Row numbers before the ids, as pandas and R write them.
  const [numbers, names] = [left, left + 1].map((column) =>
    withoutAttributes(columnTexts(column)).slice(1),
  );
  const counts = numbers.filter(Boolean).map((text) => text.replace(/\.0$/, ''));
  if (
    counts.length > 1 &&
    (countUp(counts) || countUp([textAt(grid, top, left), ...counts])) &&
    areMostlyWords(names)
  ) {
    const header = columnName(textAt(grid, top, left));
    if (options.idColumn === undefined && !isNamedFor('demand', header)) left++;
  }
  const width = filledWidth(grid, top);
  const isShort = height > 1 && filledWidth(grid, top + 1) === grid.width(top) + 1;

  let idsAt = left;
  let labels = checkChoice('--matrix-labels', options.matrixLabels, readChoices.matrixLabels);
  if (labels === undefined) {
    const guess = guessLabels({
      across: rowTexts(grid, top).slice(left, Math.min(width, left + SAMPLE)),
      down: withoutAttributes(columnTexts(left)),
      width: width - left,
      height,
      isShort,
      idColumn: options.idColumn,
      text: (row, column) => (row < height ? textAt(grid, top + row, left + column) : ''),
    });
    labels = guess.labels;
    if (labels === 'header') {
      const holdsIds = ([header, ...texts]: string[]): boolean =>
        !isNotes(header) &&
        texts.length > 1 &&
        texts.every(isWord) &&
        new Set(texts).size === texts.length;
      const last = grid.width(top) - 1;
      const found = [...Array(Math.min(last, SAMPLE)).keys(), last].find((column) =>
        holdsIds(columnTexts(column)),
      );
      if (found !== undefined) [labels, idsAt] = ['both', found];
    }
    if (guess.mayHaveHeader) {
      warnings.push(
        `${grid.place(top)}: this row was read as distances. If it names the sites, pass ` +
          `--matrix-labels ${labels === 'ids' ? 'both' : 'header'}; if not, --matrix-labels ${labels}.`,
      );
    }
    if (guess.doubt) {
      warnings.push(
        `${grid.name}: the first ${PARTS[guess.doubt]} taken for ids, not distances. To settle ` +
          `it, pass --matrix-labels with one of ${readChoices.matrixLabels.join(', ')}.`,
      );
    }
  }
  const hasHeader = labels === 'both' || labels === 'header';
  const hasIds = labels === 'both' || labels === 'ids';
  return { top, left, hasHeader, hasIds, idsAt, lacksCorner: labels === 'both' && isShort };
}

/** A row of costs says nothing of whether the other rows have ids. */
function withoutAttributes(down: readonly string[]): readonly string[] {
  const places = down.filter((text, row) => row === 0 || attributeNamed(text) === undefined);
  return areMostlyWords(down.slice(1)) ? down : places;
}

function firstBelowTitles(grid: Grid): number {
  const width = Math.max(...[1, 2].map((back) => filledWidth(grid, Math.max(0, grid.rows - back))));
  let top = 0;
  while (top < Math.min(grid.rows - 1, TITLE_ROWS) && isTitle(grid, top, width)) top++;
  return top;
}

/** A comment, a lone count of the rows, or words that do not span the matrix. */
function isTitle(grid: Grid, row: number, width: number): boolean {
  const texts = rowTexts(grid, row).filter((text) => text !== '');
  const [first = ''] = texts;
  if (/^#( |$)/.test(first) && (grid.delimiter === ' ' || texts.length < width)) return true;
  if (grid.width(row) === 1 && first === String(grid.rows - row - 1)) return width > 1;
  if (!isWord(first)) return false;
  const isAboveHeader = areMostlyWords(rowTexts(grid, row + 1).slice(1, SAMPLE));
  if (texts.length === 1 && grid.cell(row, 0) !== '') return width > 1;
  if (grid.delimiter === ' ' && texts.length > width) return true;
  return (
    texts.length < width - 1 &&
    (isAboveHeader || (grid.cell(row, 0) !== '' && areMostlyWords(texts)))
  );
}
