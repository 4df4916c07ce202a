import { dirname } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { messageOf, UsageError } from '../failure.js';
import { warn } from '../terminal/output.js';
import { nameOf, readText } from '../text-file.js';
import type { Flags } from './kinds.js';

const CONFIG_FORMAT = 1;

/** Reads the settings that a config holds for these flags. A null leaves a setting unset. */
export async function readConfig(
  path: string,
  flags: Flags,
  ignored: readonly string[] = [],
): Promise<Record<string, unknown>> {
  const name = nameOf(path);
  const known = [...Object.keys(flags).filter((key) => key !== 'config'), ...ignored];
  const settings: Record<string, unknown> = {};
  const json = await readText(path);
  const entries = Object.entries(parseObject(json, name));
  warn(
    repeatedKeys(json).map((key) => `${name} has the key ${key} twice, and only the last counts.`),
  );
  for (const [key, value] of entries) {
    // A word under this key is the flag --format.
    if (key === 'format' && typeof value === 'number') checkFormat(value, name);
    else if (!known.includes(key)) {
      throw new UsageError(
        `${name} has the unknown key ${JSON.stringify(key)}. Did you mean "${closest(key, known)}"?`,
      );
    } else if (value !== null && !ignored.includes(key)) {
      settings[key] = flags[key].fromConfig(value, `"${key}" in ${name}`, dirname(path));
    }
  }
  return settings;
}

/** A string, with the colon that makes it a key, or a brace. */
const TOKEN = /("(?:[^"\\]|\\.)*")(\s*:)?|[{}]/g;

/** Of valid JSON, whose parser keeps only the last of two equal keys. */
function repeatedKeys(json: string): string[] {
  const objects: Set<string>[] = [];
  const repeated = new Set<string>();
  for (const [token, key, colon] of json.matchAll(TOKEN)) {
    const keys = objects.at(-1);
    if (token === '{') objects.push(new Set());
    else if (token === '}') objects.pop();
    else if (colon && keys?.has(key)) repeated.add(key);
    else if (colon) keys?.add(key);
  }
  return [...repeated];
}

function checkFormat(format: number, name: string): void {
  if (format === CONFIG_FORMAT) return;
  throw new UsageError(
    `${name} has format ${format}, and this version of facloc reads format ${CONFIG_FORMAT}.`,
  );
}

function parseObject(json: string, name: string): object {
  let parsed: unknown;
  try {
    parsed = JSON.parse(json);
  } catch (error) {
    // The parser's own message quotes the file, which may hold a password.
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position ? ` at line ${json.slice(0, Number(position)).split('\n').length}` : '';
    throw new UsageError(`${name} is not valid JSON${line}. Check its quotes and commas.`);
  }
  if (typeof parsed === 'object' && parsed !== null && !Array.isArray(parsed)) return parsed;
  throw new UsageError(`${name} must hold one JSON object, such as { "openingCost": 1000 }.`);
}
