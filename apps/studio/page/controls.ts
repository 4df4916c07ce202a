// Reads the forms, and leads from a message to the control that settles it.
import { labelOf } from '../src/labels.js';
import { element } from './viewer.js';

type Control = HTMLInputElement | HTMLSelectElement;

/** Quoted text is the user's own, and is passed over. A flag may be followed by its value. */
const FLAG = /"[^"]*"|(?<![\w-])--([a-z]+(?:-[a-z]+)*)(?: ([a-z]+|\d[\d.e+]*\d|\d)\b)?/g;
const COMMAND_WORDS: Readonly<Record<string, string>> = {
  pass: 'set',
  Pass: 'Set',
  Give: 'Set',
  Drop: 'Clear',
  drop: 'clear',
  flag: 'setting',
};

export function button(label: string, act: () => void, className = ''): HTMLButtonElement {
  const created = element('button', className, label);
  created.type = 'button';
  created.addEventListener('click', act);
  return created;
}

export function removeButton(what: string, act: () => void): HTMLButtonElement {
  const created = button('×', act, 'remove');
  created.ariaLabel = `Remove ${what}`;
  return created;
}

/** The settings that a form's enabled controls hold. An empty one holds none. */
export function valuesOf(form: HTMLFormElement): Record<string, string | number | boolean> {
  const entries = [...new FormData(form)].flatMap(([key, value]) => {
    const { type } = form.querySelector<Control>(`[name="${key}"]`) ?? {};
    if (value === '') return [];
    return [[key, type === 'checkbox' || (type === 'number' ? Number(value) : value)]];
  });
  return Object.fromEntries(entries);
}

/** Hides the settings that have no bearing on the goal. They keep their values for later. */
export function showSettingsFor(form: HTMLFormElement, goal: string): void {
  for (const part of form.querySelectorAll<HTMLElement>('[data-goals]')) {
    part.hidden = !part.dataset.goals?.split(' ').includes(goal);
  }
  for (const input of form.querySelectorAll('input')) {
    input.disabled = input.closest('[hidden]') !== null;
  }
}

export function reveal(control: HTMLElement): void {
  control.closest('details')?.setAttribute('open', '');
  control.focus({ preventScroll: true });
  control.scrollIntoView({ block: 'center' });
}

/** A column's role is set in any menu of the preview, best in the one that has it now. */
function controlFor(key: string): HTMLElement | undefined {
  const menus = [...document.querySelectorAll<HTMLSelectElement>('#previews select')];
  if (key.endsWith('Column')) {
    return (
      [key, ''].map((role) => menus.find(({ value }) => value === role)).find(Boolean) ?? menus[0]
    );
  }
  const id = ['sites', 'clients', 'roads'].includes(key) ? 'add-file' : `set-${key}`;
  return document.getElementById(id) ?? undefined;
}

function pointerTo(flag: string, next: string | undefined): (Node | string)[] {
  const key = flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const control = controlFor(key);
  if (!control) return ['the command’s ', element('code', '', `--${flag}`), next ? ` ${next}` : ''];
  const choices = [...document.querySelectorAll<Control>(`[name="${key}"], #set-${key} option`)];
  const choice = choices.find(({ value }) => value === next && value !== '');
  const value =
    choice && !/^\d/.test(next ?? '') ? (choice.closest('label')?.textContent ?? next) : '';
  const label = key.endsWith('Column') ? `the ${labelOf(key)} column` : labelOf(key);
  const link = element('a', '', value ? `${label}: ${value}` : label);
  link.href = `#${control.id || 'previews'}`;
  link.addEventListener('click', (event) => {
    event.preventDefault();
    reveal(controlFor(key) ?? control);
  });
  if (!next || value) return [link];
  return [link, /^\d/.test(next) ? ` (${next})` : ` ${next}`];
}

/** A message of the libraries, with a link to a control wherever it names a flag. */
export function inPlainWords(message: string): (Node | string)[] {
  const plain = (text: string): string =>
    text.replace(/\b(?:[Pp]ass|Give|[Dd]rop)(?= $)|\bflag\b/g, (word) => COMMAND_WORDS[word]);
  const parts: (Node | string)[] = [];
  let end = 0;
  for (const { 0: whole, 1: flag, 2: next, index } of message.matchAll(FLAG)) {
    parts.push(plain(message.slice(end, index)), ...(flag ? pointerTo(flag, next) : [whole]));
    end = index + whole.length;
  }
  return [...parts, plain(message.slice(end))];
}
