import { isUtf8 } from 'node:buffer';
import { InputError } from '@roundtable/metrics';
import type { Context } from './reading.js';
import { type Loaded, startsWith } from './source.js';
import { lineAndColumn, quote } from './wording.js';

/** Unless it streams, Node 20 decodes Windows-1252 as Latin-1 and loses the euro sign. */
const STREAMING = { stream: true };
const END_OF_FILE_MARK = '\x1a';

/** The file's text, with `\n` for every kind of line end. */
export function decodeText(file: Loaded, context: Context): string {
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

function decode(file: Loaded, { options, warnings }: Context): string {
  const { name, bytes } = file;
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
    throw new InputError(`${name} is in UTF-32. Save it as UTF-8.`);
  }
  const encoding = markedEncoding(bytes) ?? options.encoding ?? unmarkedUtf16(bytes);
  if (encoding !== undefined) return decodeAs(file, encoding);
  if (isUtf8(bytes)) return bytes.toString('utf8');

  // Run by run, because joined files mix the two, and a code page hardly ever forms UTF-8 by chance.
  const windows1252 = new TextDecoder('windows-1252');
  const latin1 = bytes.toString('latin1');
  let isFirst = true;
  return latin1.replace(/[\x80-\xff]+/g, (run: string, at: number): string => {
    const part = bytes.subarray(at, at + run.length);
    if (isUtf8(part)) return part.toString('utf8');
    const guess = windows1252.decode(part, STREAMING);
    if (isFirst) {
      warnings.push(
        `${name}, ${lineAndColumn(latin1, at)}: this is not UTF-8, and was read as ` +
          `${quote(guess)} in Windows-1252. If that is wrong, pass --encoding.`,
      );
    }
    isFirst = false;
    return guess;
  });
}

function markedEncoding(bytes: Buffer): string | undefined {
  if (startsWith(bytes, 0xef, 0xbb, 0xbf)) return 'utf-8';
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
  return startsWith(bytes, 0xfe, 0xff) ? 'utf-16be' : undefined;
}

/** Digits and delimiters leave every other byte of UTF-16 zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  for (let at = 0; at < sample.length; at++) if (sample[at] === 0) zeros[at % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) * 5 <= sample.length) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeAs({ name, bytes }: Loaded, encoding: string): string {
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
