import { columnFormat, formatNumber } from '../src/format.js';
import { element, find, setAvailable } from './dom.js';
import { indexes } from './numbers.js';

export interface Column {
  readonly heading: string;
  readonly value: (row: number) => number | string;
  /** By default, the value. */
  readonly cell?: ((row: number) => Node | string) | undefined;
  /** The values that decide its decimals. By default its own. */
  readonly like?: Column['value'];
  /** Its words are short, and need no more room than numbers. */
  readonly isBrief?: boolean;
}

export interface TableOptions {
  readonly rows: number;
  readonly columns: readonly Column[];
  /** The column that orders the rows at first. */
  readonly sortedBy: number;
}

/** Stands for NaN and Infinity. */
export const NO_VALUE = '–';

const PAGE_SIZE = 12;
const FORMAT_SAMPLE = 500;

/** Blind to case and accents. */
function folded(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** Puts "site 9" before "site 10". A collator does too, but takes seconds on a long list. */
function sortKey(value: number | string): number | string {
  if (typeof value === 'number') return Number.isNaN(value) ? -Infinity : value;
  return folded(value).replace(/\d+/g, (digits) => digits.padStart(12, '0'));
}

function sortedRows(rows: number, column: Column, descending: boolean): Uint32Array {
  const keys = Array.from({ length: rows }, (_, row) => sortKey(column.value(row)));
  const sign = descending ? -1 : 1;
  return indexes(rows).sort((a, b) => {
    if (keys[a] === keys[b]) return a - b;
    return keys[a] < keys[b] ? -sign : sign;
  });
}

function textsOf(rows: number, { value, like = value }: Column): (row: number) => string {
  if (typeof value(0) === 'string') return (row) => String(value(row));
  const length = Math.min(rows, FORMAT_SAMPLE);
  const sample = Array.from({ length }, (_, at) => Number(like(Math.floor((at * rows) / length))));
  const format = columnFormat(sample.filter(Number.isFinite));
  return (row) => (Number.isFinite(value(row)) ? format(Number(value(row))) : NO_VALUE);
}

/** Fills a list section with a table that sorts, searches and shows one page at a time. */
export function showTable(section: HTMLElement, { rows, columns, sortedBy }: TableOptions): void {
  const search = find<HTMLInputElement>(section, 'input');
  const isText = (column: Column): boolean => typeof column.value(0) === 'string';
  const alignment = (column: Column): string => (isText(column) && !column.isBrief ? 'text' : '');
  const textColumns = columns.filter(isText);
  const texts = columns.map((column) => textsOf(rows, column));
  const nothing = rows > 0 ? 'No name matches.' : 'There are none.';
  let searchable: string[] | undefined;
  let sorted: Uint32Array = new Uint32Array();
  let matching = sorted;
  let first = 0;

  function tableRow(row: number): HTMLElement {
    const cells = columns.map((column, index) =>
      element('td', alignment(column), column.cell?.(row) ?? texts[index](row)),
    );
    return element('tr', '', ...cells);
  }

  function turnTo(start: number): void {
    if (start < 0 || (start > 0 && start >= matching.length)) return;
    first = start;
    const page = matching.subarray(first, first + PAGE_SIZE);
    const last = first + page.length;
    find(section, 'tbody').replaceChildren(...Array.from(page, tableRow));
    find(section, '.pager span').textContent =
      page.length === 0
        ? nothing
        : `${formatNumber(first + 1)}–${formatNumber(last)} of ${formatNumber(matching.length)}`;
    setAvailable(find(section, '.previous'), first > 0);
    setAvailable(find(section, '.next'), last < matching.length);
  }

  function filter(): void {
    const query = folded(search.value.trim());
    matching = sorted;
    if (query) {
      searchable ??= Array.from({ length: rows }, (_, row) =>
        folded(textColumns.map((column) => column.value(row)).join('\n')),
      );
      const names = searchable;
      matching = sorted.filter((row) => names[row].includes(query));
    }
    turnTo(0);
  }

  function sortBy(index: number): void {
    const before = headers[index].getAttribute('aria-sort');
    const descending = before ? before === 'ascending' : !isText(columns[index]);
    for (const header of headers) header.removeAttribute('aria-sort');
    headers[index].setAttribute('aria-sort', descending ? 'descending' : 'ascending');
    sorted = sortedRows(rows, columns[index], descending);
    filter();
  }

  const headers = columns.map((column, index) => {
    const button = element('button', '', column.heading);
    button.addEventListener('click', () => sortBy(index));
    const header = element('th', alignment(column), button);
    header.scope = 'col';
    return header;
  });
  find(section, 'thead').replaceChildren(element('tr', '', ...headers));
  // Assigned, not added: a section is filled anew for each plan.
  search.oninput = filter;
  find(section, '.previous').onclick = () => turnTo(first - PAGE_SIZE);
  find(section, '.next').onclick = () => turnTo(first + PAGE_SIZE);
  sortBy(sortedBy);
}
