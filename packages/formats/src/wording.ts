import { InputError } from '@roundtable/metrics';
import { closest } from 'fastest-levenshtein';

/** Short and escaped, so that a cell cannot flood or steer the terminal. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

export function quoteSome(texts: readonly string[], most: number = 8): string {
  const shown = texts.slice(0, most).map(quote).join(', ');
  return texts.length > most ? `${shown} and ${grouped(texts.length - most)} more` : shown;
}

export function nearestTo(text: string, known: readonly string[]): string {
  return quote(closest(text.slice(0, 100), known) ?? '');
}

/** Without `Intl`, which takes longer to start than a small file takes to read. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function lineAndColumn(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}

export function checkLimit(name: string, count: number, limit: number, things: string): void {
  if (count <= limit) return;
  throw new InputError(
    `${name}: ${grouped(count)} ${things} are over the limit of ${grouped(limit)}. ` +
      'Split the problem or aggregate it.',
  );
}

export function checkChoice<Choice extends string>(
  flag: string,
  given: string | undefined,
  choices: readonly Choice[],
): Choice | undefined {
  const choice = choices.find((candidate) => candidate === given?.toLowerCase());
  if (given === undefined || choice !== undefined) return choice;
  throw new InputError(`${flag} takes one of ${choices.join(', ')}, not ${quote(given)}.`);
}
