import { InputError } from '@roundtable/metrics';
import { lineAndColumn } from '../../wording.js';

/** A string, to be left alone; or a comment or trailing comma; or a number as Python writes it. */
const LOOSE_SYNTAX = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|(\/\/.*|,(?=\s*[\]}]))|(NaN|-?Infinity)/g;
/** A string or a comment, to be left alone; or a number that a double may not give back. */
const FRAGILE_NUMBER =
  /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|(?<![\d.])(-?\d+(?:\.\d+)?[eE][+-]?\d+|-?\d+\.\d+|-?\d{16,}|-0)/g;
/** How much of the text before a fault V8 quotes. */
const QUOTED_BEFORE = 10;

/** Not a table whose title or first header is in brackets. */
export function looksLikeJson(text: string): boolean {
  const start = text
    .trimStart()
    .slice(0, 4096)
    .replace(/^\/\/.*/gm, '')
    .trim();
  return /^(\{|\[\s*([[\]{]|$)|\[[^\]]*\]$)/.test(start);
}

/** JSON or JSON Lines, forgiving what hand edits and Python leave in them. */
export function parseJson(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const strict = text.replace(LOOSE_SYNTAX, (whole, filler?: string, number?: string) =>
      filler ? ' '.repeat(filler.length) : number ? `"${number}"` : whole,
    );
    if (!/^\s*\{.*\}[ \t]*\n\s*\{/.test(strict)) return parsePart(name, strict, 0, strict.length);
    return Array.from(strict.matchAll(/\S.*/g), ({ index, 0: line }) =>
      parsePart(name, strict, index, index + line.length),
    );
  }
}

/** Turns into strings the numbers whose spelling parsing would change, such as `1.10`. */
export function quoteFragileNumbers(text: string): string {
  return text.replace(FRAGILE_NUMBER, (whole, number?: string) =>
    number === undefined || String(Number(number)) === number ? whole : `"${number}"`,
  );
}

function parsePart(name: string, text: string, start: number, end: number): unknown {
  const part = text.slice(start, end);
  try {
    return JSON.parse(part);
  } catch (cause) {
    const { message } = cause as SyntaxError;
    const place = lineAndColumn(text, start + faultOffset(part, message));
    const reason = message.replace(/( in JSON)? at position .*|, (\.\.\.)?".*/s, '');
    throw new InputError(
      `${name}, ${place}: this is not valid JSON (${reason.replace(/\p{Cc}/gu, ' ')}). Correct it.`,
      { cause },
    );
  }
}

/** V8 gives a position, or quotes the text around the token, or has met the end. */
function faultOffset(text: string, message: string): number {
  const position = /at position (\d+)/.exec(message);
  if (position) return Number(position[1]);
  const quoted = /token '(.)', (\.\.\.)?"(.*)"(\.\.\.)? is not valid JSON$/s.exec(message);
  if (!quoted) return text.trimEnd().length;
  const [, token, isCut, around] = quoted;
  return text.indexOf(around) + (isCut ? QUOTED_BEFORE : around.indexOf(token));
}
