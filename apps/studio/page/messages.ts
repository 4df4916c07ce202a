// The libraries' messages name the command's flags. Here each becomes a link to its control.
import { FILE_ROLES, labelOf } from '../src/labels.js';
import { reveal } from './controls.js';
import { element } from './viewer.js';

type Part = Node | string;

/** Quoted text is the user's own, and is passed over. */
const FLAG = /"[^"\n]*"|(?<![\w-])--([a-z]+(?:-[a-z]+)*)/g;
const NUMBER = /^ (\d(?:[\d.e+]*\d)?[a-z]*)/;
const VERBS: Readonly<Record<string, string>> = {
  pass: 'set',
  Pass: 'Set',
  Give: 'Set',
  drop: 'clear',
  Drop: 'Clear',
};

const all = <Found extends Element>(selector: string): Found[] => [
  ...document.querySelectorAll<Found>(selector),
];

/** A column's role can be set in any menu: best in the one that has it, or else in a free one. */
function controlFor(key: string): HTMLElement | undefined {
  if (key.endsWith('Column')) {
    const menus = all<HTMLSelectElement>('#previews select');
    const withRole = (role: string) => menus.find(({ value }) => value === role);
    return withRole(key) ?? withRole('') ?? menus[0];
  }
  return all<HTMLElement>(key !== 'input' && key in FILE_ROLES ? '#add-file' : `#set-${key}`)[0];
}

function menuUnder(header: string | undefined): HTMLElement | undefined {
  return all<HTMLElement>('#previews select').find(({ previousSibling: name }) =>
    [name?.textContent, `"${name?.textContent}"`].includes(header),
  );
}

/** What may follow a flag as its value, each with its words in this page. */
function choicesFor(key: string): [value: string, words: string][] {
  if (key.endsWith('Column')) {
    const headers = all('#previews th span').map(({ textContent }) => textContent);
    const spellings = [...headers, 'none'].flatMap((header) => [header, `"${header}"`]);
    return spellings.map((spelling) => [spelling, spelling]);
  }
  return all<HTMLInputElement>(`#set-${key} option, [type="radio"][name="${key}"]`).map((one) => [
    one.value,
    one.closest('label')?.textContent ?? one.value,
  ]);
}

/** What stands for a flag, and how much of the text after it that takes in. */
function pointerTo(flag: string, after: string): [Part[], number] {
  const key = flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  if (!controlFor(key)) return [['the command’s ', element('code', '', `--${flag}`)], 0];
  const [value, words] =
    choicesFor(key).find(
      ([one]) => one && after.startsWith(` ${one}`) && !/\w/.test(after.charAt(one.length + 1)),
    ) ?? [];
  const label = key.endsWith('Column') ? `${labelOf(key)} column` : labelOf(key);
  const link = element('a', '', value ? `${label}: ${words}` : label);
  link.href = '#';
  link.addEventListener('click', (event) => {
    event.preventDefault();
    reveal(menuUnder(value) ?? controlFor(key) ?? link);
  });
  if (value) return [[link], value.length + 1];
  const number = NUMBER.exec(after);
  return number ? [[link, ` (${number[1]})`], number[0].length] : [[link], 0];
}

export function inPlainWords(message: string): Part[] {
  const parts: Part[] = [];
  const plain = (text: string): string => text.replace(/\bthe flag\b/, 'the setting');
  let end = 0;
  for (const { 0: whole, 1: flag, index } of message.matchAll(FLAG)) {
    if (index < end) continue;
    const before = plain(message.slice(end, index));
    end = index + whole.length;
    if (!flag) {
      parts.push(before, whole);
      continue;
    }
    const [pointer, taken] = pointerTo(flag, message.slice(end));
    const lead = before.replace(/\b(?:[Pp]ass|Give|[Dd]rop)(?= $)/, (verb) => VERBS[verb]);
    parts.push(lead === ' ' && typeof parts.at(-1) === 'object' ? ' and ' : lead, ...pointer);
    end += taken;
  }
  return [...parts, plain(message.slice(end))];
}
