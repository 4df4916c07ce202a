// The kept, forbidden and today's sites: typed in the form, or clicked on the map.
import { labelOf } from '../src/labels.js';
import type { Settings } from '../src/types.js';
import { button, removeButton } from './controls.js';
import { element, find } from './viewer.js';

const LISTS = ['keep', 'forbid', 'baseline'] as const;
export type ListName = (typeof LISTS)[number];

const ACTIONS: Readonly<Record<ListName, string>> = {
  keep: 'Keep',
  forbid: 'Forbid',
  baseline: 'Open today',
};
const MOST_SUGGESTIONS = 30;

export class SiteLists {
  readonly lists = {
    keep: new Set<string>(),
    forbid: new Set<string>(),
    baseline: new Set<string>(),
  };
  ids: readonly string[] = [];
  /** The buttons for the site that is picked on the map. */
  readonly bar = find(document, '#marks');
  private picked: string | undefined;

  constructor(private readonly onChange: () => void) {
    for (const list of LISTS) {
      const input = find<HTMLInputElement>(document, `#set-${list}`);
      input.addEventListener('input', () => this.suggest(input.value));
      input.addEventListener('keydown', (event) => {
        if (event.key !== 'Enter' || input.value === '') return;
        event.preventDefault();
        this.takeTyped();
      });
      this.bar.lastChild?.before(button(ACTIONS[list], () => this.toggle(list)));
    }
  }

  /** With names that are typed but not yet entered. The solver says so if one is no site's. */
  settings(): Settings {
    this.takeTyped();
    const given = LISTS.filter((list) => this.lists[list].size > 0);
    return Object.fromEntries(
      given.map((list) => [list, Array.from(this.lists[list], this.spelt)]),
    );
  }

  pick(id: string | undefined): void {
    this.picked = id;
    this.bar.hidden = id === undefined;
    this.bar.ariaLabel = id ?? '';
    for (const [at, list] of LISTS.entries()) {
      this.bar.children[at].ariaPressed = String(id !== undefined && this.lists[list].has(id));
    }
  }

  clear(): void {
    for (const list of LISTS) this.lists[list].clear();
    this.show();
  }

  private toggle(list: ListName): void {
    if (this.picked === undefined) return;
    if (!this.lists[list].delete(this.picked)) this.add(list, this.picked);
    find<HTMLDetailsElement>(document, '#site-lists').open = true;
    this.show();
  }

  private add(list: ListName, id: string): void {
    if (list !== 'baseline') this.lists[list === 'keep' ? 'forbid' : 'keep'].delete(id);
    this.lists[list].add(id);
  }

  /** As the file spells it. A name may have been entered before the file was read. */
  private readonly spelt = (typed: string): string => {
    const isAlike = (id: string): boolean => id.toLowerCase() === typed.toLowerCase();
    return this.ids.includes(typed) ? typed : (this.ids.find(isAlike) ?? typed);
  };

  private takeTyped(): void {
    for (const list of LISTS) {
      const input = find<HTMLInputElement>(document, `#set-${list}`);
      const typed = input.value.trim();
      if (typed === '') continue;
      this.add(list, this.spelt(typed));
      input.value = '';
      this.show();
    }
  }

  /** A list of every name would take a browser seconds to open. */
  private suggest(typed: string): void {
    const start = typed.trim().toLowerCase();
    const fitting = this.ids.filter((id) => id.toLowerCase().startsWith(start));
    const options = fitting.slice(0, MOST_SUGGESTIONS).map((id) => new Option(id, id));
    find(document, '#site-names').replaceChildren(...options);
  }

  private show(): void {
    for (const list of LISTS) {
      const chips = [...this.lists[list]].map((id) => {
        const remove = removeButton(`${id} from “${labelOf(list)}”`, () => {
          this.lists[list].delete(id);
          this.show();
          find(document, `#set-${list}`).focus();
        });
        return element('li', '', id, remove);
      });
      find(document, `[data-list="${list}"] .chips`).replaceChildren(...chips);
    }
    this.pick(this.picked);
    this.onChange();
  }
}
