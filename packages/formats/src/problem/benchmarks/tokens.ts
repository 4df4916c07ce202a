import { InputError } from '@roundtable/metrics';
import { plainNumber } from '../../tables/number-spelling.js';
import { grouped, lineAndColumn, quote } from '../../wording.js';

const isSpace = (code: number): boolean => code <= 32 || code === 0xa0;

/** Reads words separated by any white space, knowing where each came from. */
export class Tokens {
  #start = 0;
  #end = 0;

  constructor(
    readonly name: string,
    readonly text: string,
    /** Named in errors, because a wrong guess at the format is one cause of them. */
    readonly format: string,
  ) {}

  /** The next word, or nothing at the end of the file. */
  word(): string {
    this.#advance();
    return this.text.slice(this.#start, this.#end);
  }

  peek(): string {
    const word = this.word();
    this.#end = this.#start;
    return word;
  }

  /** From the next word to the end of its line. */
  line(): string {
    this.#advance();
    const lineEnd = this.text.indexOf('\n', this.#start);
    this.#end = lineEnd < 0 ? this.text.length : lineEnd;
    return this.text.slice(this.#start, this.#end).trim();
  }

  number(what: string): number {
    this.#advance();
    const value = plainNumber(this.text, this.#start, this.#end);
    if (!Number.isNaN(value)) return value;
    const word = this.text.slice(this.#start, this.#end);
    if (word === '') throw this.error(`the file ends where ${what} should be. Is it cut short?`);
    throw this.error(`${quote(word)} stands where ${what} should be. Put a number there.`);
  }

  amount(what: string): number {
    const value = this.number(what);
    if (value < 0) throw this.error(`${what} is negative (${value}). Give 0 or more.`);
    return value;
  }

  whole(what: string, least: number, most: number = Infinity): number {
    const value = this.number(what);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === Infinity ? `${least} up` : `${least} to ${grouped(most)}`;
    throw this.error(`${what} is ${value}. Give a whole number from ${range}.`);
  }

  /** Whether the word that was read last is the first of its line. */
  beganLine(): boolean {
    const { text } = this;
    let at = this.#start - 1;
    while (at >= 0 && isSpace(text.charCodeAt(at)) && !'\r\n'.includes(text[at])) at--;
    return at < 0 || isSpace(text.charCodeAt(at));
  }

  /** Call before allocating for a header's claim: each number takes at least two characters. */
  expectRoomFor(numbers: number): void {
    if (numbers * 2 <= this.text.length - this.#end) return;
    throw this.error(`the header promises ${grouped(numbers)} numbers, but the file is cut short.`);
  }

  expectEnd(): void {
    const word = this.word();
    if (word === '' || (word === 'EOF' && this.peek() === '')) return;
    throw this.error(`${quote(word)} follows all that the header promises. Correct its counts.`);
  }

  error(complaint: string): InputError {
    const place = lineAndColumn(this.text, this.#start);
    return new InputError(
      `${this.name}, ${place}: ${complaint} (Read as ${this.format}; --format overrides that.)`,
    );
  }

  #advance(): void {
    const { text } = this;
    let at = this.#end;
    while (at < text.length && isSpace(text.charCodeAt(at))) at++;
    this.#start = at;
    while (at < text.length && !isSpace(text.charCodeAt(at))) at++;
    this.#end = at;
  }
}
