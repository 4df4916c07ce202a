import { expect } from 'vitest';
import type { ReadOptions, Sources } from '../src/index.js';
import { read } from './helpers.js';

/** The option that a message first tells its reader to pass. */
export function advised(message: string): ReadOptions {
  const [, flag, value] = /pass --([a-z-]+)(?: ("[^"]*"|[\w.+-]*\w))?/.exec(message) ?? [];
  expect(flag, message).toBeDefined();
  const key = flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  return { [key]: value === undefined || Number(value) || value.replaceAll('"', '') };
}

/** Expects one warning like this, and gives the reading after its advice, which must have none. */
export async function follow(content: string, like: RegExp, options: ReadOptions<Sources> = {}) {
  const doubts = (await read(content, options)).warnings.filter((warning) => like.test(warning));
  expect(doubts).toHaveLength(1);
  const reading = await read(content, { ...options, ...advised(doubts[0]) });
  expect(reading.warnings.join('\n')).not.toMatch(like);
  return reading;
}
