import { InputError } from '@roundtable/metrics';
import { CLIENT_AMOUNTS, type Context, flagFor, type Role, SITE_AMOUNTS } from '../reading.js';
import { filledWidth, type Grid, labelAt, originOf, rowTexts } from '../tables/grid.js';
import { isAbsent, isNumeric } from '../tables/number-spelling.js';
import { nearestTo, quote, quoteSome } from '../wording.js';
import { badRow } from './bad-rows.js';
import type { Block } from './block.js';
import {
  type ColumnName,
  columnName,
  columnsCalled,
  columnsWhere,
  isNamedFor,
  suggests,
} from './column-names.js';
import { readNumbers } from './numbers.js';

const PLACING_ROLES = ['x', 'y', 'lat', 'lon', 'client', 'site', 'distance'] as const;
/** Not the id, which may share a column, nor an amount that the other file supplies. */
const PROMISED_ROLES: Readonly<Record<Context['side'], readonly Role[]>> = {
  both: [...PLACING_ROLES, ...CLIENT_AMOUNTS, ...SITE_AMOUNTS],
  clients: [...PLACING_ROLES, ...CLIENT_AMOUNTS],
  sites: [...PLACING_ROLES, ...SITE_AMOUNTS],
  suppliers: PLACING_ROLES,
};

/** The header row of a grid that begins with its data. */
export const NO_HEADER = -1;

/** A grid read by its header. Records are the rows below it, counted from 0. */
export class Table {
  readonly names: readonly ColumnName[];
  readonly size: number;
  /** Columns that have a role, and so cannot have another. */
  readonly roles = new Map<number, string>();

  constructor(
    readonly grid: Grid,
    readonly headerRow: number,
    readonly context: Context,
    readonly headers: readonly string[] = headerRow === NO_HEADER
      ? rowTexts(grid, 0).fill('')
      : rowTexts(grid, headerRow),
  ) {
    this.names = headers.map(columnName);
    this.size = grid.rows - headerRow - 1;
    context.seen.cells = this;
    if (this.size === 0) throw this.error('there is a header but no rows. Add the data below it.');
    if (grid.delimiter !== undefined) this.#checkWidths();
  }

  /** The column that the role's option names. With a sites file, it may be in the other file. */
  chosen(role: Role): number | undefined {
    const wanted = this.context.options[`${role}Column`];
    if (wanted === undefined) return undefined;
    if (this.isDeclined(role)) {
      this.context.matched.add(role);
      return undefined;
    }
    const columns = columnsCalled(this.names, wanted);
    if (columns.length === 0 && this.context.isAlone) {
      throw this.error(
        `${flagFor(role, 'column')} ${quote(wanted)} matches no column; the nearest is ` +
          `${nearestTo(wanted, this.headers)}. ${this.listing()}`,
      );
    }
    if (columns.length > 0) this.context.matched.add(role);
    return this.only(role, columns);
  }

  /** The option says `none`, and no column is called that. */
  isDeclined(role: Role): boolean {
    const wanted = this.context.options[`${role}Column`];
    return wanted === 'none' && columnsCalled(this.names, wanted).length === 0;
  }

  /** The column chosen or named for a role. */
  find(role: Role): number | undefined {
    if (this.isDeclined(role)) return this.chosen(role);
    return (
      this.chosen(role) ??
      this.only(
        role,
        this.free((name) => isNamedFor(role, name)),
      )
    );
  }

  /** For a role that the table cannot do without, a suggestive name is enough. */
  require(role: Role): number {
    const column =
      this.find(role) ??
      this.only(
        role,
        this.free((name) => suggests(role, name)),
      );
    if (column !== undefined) return column;
    throw this.error(
      `there is no ${role} column. Name it with --${role}-column. ${this.listing()}`,
    );
  }

  /** The matching columns that have no role, and are promised to none by an option, but `shared`. */
  free(holds: (name: ColumnName) => boolean, shared?: Role): number[] {
    const { options, side } = this.context;
    const promised = PROMISED_ROLES[side].flatMap((role) => {
      const wanted = options[`${role}Column`];
      return wanted === undefined || role === shared ? [] : columnsCalled(this.names, wanted);
    });
    return columnsWhere(this.names, holds).filter(
      (column) => (this.roles.get(column) ?? shared) === shared && !promised.includes(column),
    );
  }

  /** The same for the ids. The sizes of one plot may repeat its name, which is then their group too. */
  freeForIds(holds: (name: ColumnName) => boolean): number[] {
    return this.free(holds, 'group');
  }

  /** Claims the one candidate for a role, refusing to choose among several. */
  only(role: string, columns: readonly number[]): number | undefined {
    if (columns.length === 0) return undefined;
    if (columns.length > 1) {
      const candidates = columns
        .slice(0, 8)
        .map((column) => `${quote(this.names[column].text)} (column ${column + 1})`);
      throw this.error(
        `the ${role} is ambiguous: ${candidates.join(' or ')}. Choose with ${flagFor(role, 'column')}.`,
      );
    }
    if (!this.roles.has(columns[0])) this.roles.set(columns[0], role);
    this.context.columns[role] = this.headers[columns[0]] || `column ${columns[0] + 1}`;
    return columns[0];
  }

  text(record: number, column: number): string {
    return labelAt(this.grid, this.headerRow + 1 + record, column);
  }

  texts(column: number): string[] {
    const texts: string[] = [];
    for (let record = 0; record < this.size; record++) texts.push(this.text(record, column));
    return texts;
  }

  block(column: number): Omit<Block, 'noun'> {
    const { grid, headerRow, headers } = this;
    return { grid, rows: [headerRow + 1, grid.rows], columns: [column], headers };
  }

  numbers(column: number, meaning: Omit<Block, 'grid' | 'rows' | 'columns'>): Float64Array {
    return readNumbers({ ...this.block(column), ...meaning }, this.context);
  }

  place(record: number, column?: number): string {
    return this.grid.place(this.headerRow + 1 + record, column);
  }

  /** The record's number from 1, counting the rows that were left out above it. */
  numberOf(record: number): number {
    const { grid, headerRow } = this;
    return originOf(grid, headerRow + 1 + record) - originOf(grid, headerRow);
  }

  /** Whether most of what the column's first cells hold is numbers. */
  isNumeric(column: number): boolean {
    let balance = 0;
    for (let record = 0, seen = 0; record < Math.min(this.size, 5000) && seen < 50; record++) {
      const cell = this.grid.cell(this.headerRow + 1 + record, column);
      if (isAbsent(cell)) continue;
      seen++;
      balance += isNumeric(cell) ? 1 : -1;
    }
    return balance > 0;
  }

  reject(record: number, column: number, complaint: string): void {
    const row = this.headerRow + 1 + record;
    badRow(this.context, this.grid, row, () => `${this.place(record, column)}: ${complaint}`);
  }

  warn(remark: string): void {
    this.context.warnings.push(`${this.grid.name}: ${remark}`);
  }

  /** A fault of the header. */
  error(complaint: string): InputError {
    return new InputError(`${this.grid.place(Math.max(0, this.headerRow))}: ${complaint}`);
  }

  listing(): string {
    return `The columns are ${quoteSome(this.headers, 40)}.`;
  }

  #checkWidths(): void {
    const { grid, names } = this;
    for (let row = this.headerRow + 1; row < grid.rows; row++) {
      if (grid.width(row) <= names.length || filledWidth(grid, row) <= names.length) continue;
      this.reject(
        row - this.headerRow - 1,
        names.length,
        `this row has ${filledWidth(grid, row)} cells, but the ` +
          `header has ${names.length}. Put quotes around values that contain ` +
          `${quote(grid.delimiter ?? '')}, or add the missing header.`,
      );
    }
  }
}
