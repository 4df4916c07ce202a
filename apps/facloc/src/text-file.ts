import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { messageOf, UsageError } from './failure.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** Reads a config, a result or a trace. PowerShell's `>` saves them as UTF-16 with a mark. */
export async function readText(path: string): Promise<string> {
  try {
    const bytes = await (path === '-' ? buffer(process.stdin) : readFile(path));
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(
      bytes,
    );
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new UsageError(`Cannot read ${nameOf(path)}: ${reason}.`);
  }
}

/** Reads and parses a stored file. Whatever the parser throws is the file's fault. */
export async function readStored<Value>(
  path: string,
  parse: (json: string) => Value,
): Promise<Value> {
  const json = await readText(path);
  try {
    return parse(json);
  } catch (error) {
    throw new UsageError(`${nameOf(path)}: ${messageOf(error)}`);
  }
}
