import { InputError } from '@roundtable/metrics';
import type { Context, NamedBytes } from '../reading.js';
import { lineAndColumn, quote } from '../wording.js';
import { startsWith } from './bytes.js';

/** Unless it streams, Node 20 decodes Windows-1252 as Latin-1 and loses the euro sign. */
const STREAMING = { stream: true };
const UTF8 = new TextDecoder('utf-8', { fatal: true });
const END_OF_FILE_MARK = '\x1a';

/** The file's text, with `\n` for every kind of line end. */
export function decodeText(file: NamedBytes, context: Context): string {
  let text = decode(file, context).replace(/^\ufeff+/, '');
  if (text.endsWith(END_OF_FILE_MARK)) text = text.slice(0, -1);
  if (text.includes('\0')) {
    throw new InputError(
      `${file.name}, ${lineAndColumn(text, text.indexOf('\0'))}: a zero byte shows that this is ` +
        'not a text file, or is damaged. Save it as CSV, xlsx or JSON.',
    );
  }
  if (!/\S/.test(text))
    throw new InputError(`${file.name} is empty: line 1, column 1 has no data.`);
  if (text.includes('\r')) return text.replace(/\r\r?\n|\r/g, '\n');
  return text.includes('\n') ? text : text.replace(/[\x85\u2028\u2029]/g, '\n');
}

function decode(file: NamedBytes, { options, warnings }: Context): string {
  const { name, bytes } = file;
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
    throw new InputError(`${name} is in UTF-32. Save it as UTF-8.`);
  }
  const encoding = markedEncoding(bytes) ?? options.encoding ?? unmarkedUtf16(bytes);
  if (encoding !== undefined) return decodeAs(file, encoding);
  const text = asUtf8(bytes);
  if (text !== undefined) return text;

  // Run by run, because joined files mix the two, and a code page hardly ever forms UTF-8 by chance.
  const guess = new TextDecoder('windows-1252').decode(bytes, STREAMING);
  let isFirst = true;
  return guess.replace(/[\x80-\uffff]+/g, (run: string, at: number): string => {
    // One byte cannot be UTF-8, and a failed attempt is slow.
    const proper = run.length > 1 ? asUtf8(bytes.subarray(at, at + run.length)) : undefined;
    if (proper !== undefined) return proper;
    if (isFirst) {
      warnings.push(
        `${name}, ${lineAndColumn(guess, at)}: this is not UTF-8, and was read as ` +
          `${quote(run)} in Windows-1252. If that is wrong, pass --encoding.`,
      );
    }
    isFirst = false;
    return run;
  });
}

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return UTF8.decode(bytes);
  } catch {
    return undefined;
  }
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xef, 0xbb, 0xbf)) return 'utf-8';
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
  return startsWith(bytes, 0xfe, 0xff) ? 'utf-16be' : undefined;
}

/** Digits and delimiters leave every other byte of UTF-16 zero. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  for (let at = 0; at < sample.length; at++) if (sample[at] === 0) zeros[at % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) * 5 <= sample.length) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeAs({ name, bytes }: NamedBytes, encoding: string): string {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    if (decoder.encoding === 'utf-8') return decoder.decode(bytes);
    return decoder.decode(bytes, STREAMING) + decoder.decode();
  } catch (cause) {
    throw new InputError(
      cause instanceof RangeError
        ? `--encoding ${quote(encoding)} is unknown. Try utf-8, utf-16le or windows-1252.`
        : `${name} is not valid ${encoding}. Save it as UTF-8, or pass the right --encoding.`,
      { cause },
    );
  }
}
