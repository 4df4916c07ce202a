// How the files were understood: their first rows, a menu for each column's role, and doubts.
import type { TablePreview } from '@roundtable/formats/browser';
import { FILE_ROLES, labelOf } from '../src/labels.js';
import type { Understanding } from '../src/types.js';
import { inPlainWords } from './messages.js';
import { counted, element, find } from './viewer.js';

const ROWS_SHOWN = 5;
/** A guess of any other role is undone by giving that role to the right column. */
const DECLINABLE = ['idColumn', 'demandColumn', 'costColumn'];
/** A matrix has more, and they are all alike. */
const MOST_COLUMNS = 40;

export class Preview {
  /** The roles that the user has given, as the readers' options. */
  columns: Record<string, string> = {};
  private shownKey: string | undefined;
  private shownWarnings = '';

  constructor(
    private readonly roles: readonly string[],
    private readonly onChange: () => void,
  ) {}

  show(understanding: Understanding | undefined): void {
    const { tables = [], warnings = [], error, summary = '' } = understanding ?? {};
    if (understanding && understanding.key === this.shownKey) {
      // A warning about the question may change while the files are read as before.
      if (warnings.join() !== this.shownWarnings) this.showWarnings(warnings);
      return;
    }
    this.shownKey = understanding?.key;
    // A matrix's columns have no role, and an error may come before a column is looked at.
    const roleless = (table: TablePreview): string => {
      if (error) return 'Not known';
      return table.of === 'input' && /\bmatrix\b/.test(summary) ? 'Distances' : 'Not used';
    };
    const focused = document.activeElement?.closest('#previews select')?.id;
    find(document, '#previews').replaceChildren(
      ...tables.map((table, at) => this.tableOf(table, at, roleless(table), tables.length > 1)),
    );
    if (focused) document.getElementById(focused)?.focus();
    find(document, '#about-files').hidden = !understanding;
    const details = find<HTMLDetailsElement>(document, '#columns');
    details.hidden = tables.length === 0;
    if (error) details.open = true;
    find(document, '#understood').textContent = summary && `Read ${summary}.`;
    find(document, '#unread').replaceChildren(...(error ? inPlainWords(error) : []));
    this.showWarnings(warnings);
  }

  /** After the tables, since a warning links to their menus. */
  private showWarnings(warnings: readonly string[]): void {
    this.shownWarnings = warnings.join();
    find(document, '#doubts').replaceChildren(
      ...warnings.map((warning) => element('li', '', ...inPlainWords(warning))),
    );
  }

  private tableOf(
    table: TablePreview,
    index: number,
    roleless: string,
    isNamed: boolean,
  ): HTMLElement {
    const columns = table.columns.slice(0, MOST_COLUMNS);
    const headers = columns.map(({ header }, at) => {
      const menu = this.menuOf(table, at, roleless);
      menu.id = `role-${index}-${at}`;
      const cell = element('th', '', element('span', '', header), menu);
      cell.scope = 'col';
      return cell;
    });
    const rows = table.rows.slice(0, ROWS_SHOWN).map((row) => {
      const cells = columns.map(({ role }, at) =>
        element('td', role || roleless !== 'Not used' ? '' : 'unused', row[at]),
      );
      return element('tr', '', ...cells);
    });
    const grid = element(
      'table',
      '',
      element('thead', '', element('tr', '', ...headers)),
      element('tbody', '', ...rows),
    );
    const size = `${rows.length} of ${counted(table.size, 'row')}`;
    return element(
      'figure',
      '',
      element('div', 'panel', element('div', 'scroller', grid)),
      element('figcaption', 'caption', isNamed ? `${FILE_ROLES[table.of]}: ${size}` : size),
    );
  }

  private menuOf({ columns }: TablePreview, at: number, roleless: string): HTMLElement {
    const { header, option } = columns[at];
    const isUnique = header !== '' && columns.filter((one) => one.header === header).length === 1;
    const name = isUnique ? header : `${at + 1}`;
    const given = Object.keys(this.columns).find((key) => this.columns[key] === name);
    const current = given ?? option;
    const isDeclinable = DECLINABLE.some((role) => role === current);
    const menu = element(
      'select',
      '',
      new Option(given && !isDeclinable ? 'Guess again' : roleless, ''),
      ...this.roles.map((key) => new Option(labelOf(key), key)),
    );
    menu.value = current ?? '';
    menu.options[0].disabled = !given && current !== undefined && !isDeclinable;
    menu.ariaLabel = `Role of column ${header || at + 1}`;
    menu.classList.toggle('unused', menu.value === '');
    menu.addEventListener('change', () => {
      if (given) delete this.columns[given];
      if (current && isDeclinable) this.columns[current] = 'none';
      if (menu.value) this.columns[menu.value] = name;
      this.onChange();
    });
    return menu;
  }
}
