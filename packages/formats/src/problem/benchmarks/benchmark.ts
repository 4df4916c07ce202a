import type { Context } from '../../reading.js';
import type { Benchmark } from '../../tables/benchmark-kind.js';
import { type Draft, draftOf } from '../draft.js';
import { readCap, readPmed, readUflLib } from './or-library.js';
import { Tokens } from './tokens.js';
import { readTsplib } from './tsplib.js';

const TITLES = {
  tsplib: 'TSPLIB',
  ufllib: 'UflLib',
  cap: 'OR-Library cap',
  pmed: 'OR-Library pmed',
} as const;

export function readBenchmark(
  benchmark: Benchmark,
  name: string,
  text: string,
  context: Context,
): Draft & { format: string } {
  const format = TITLES[benchmark];
  const tokens = new Tokens(name, text, format);
  if (benchmark === 'pmed') {
    const { problem, open } = readPmed(tokens);
    return { format, ...draftOf(problem), open };
  }
  if (benchmark === 'cap') return { format, ...draftOf(readCap(tokens, context)) };
  const read = { tsplib: readTsplib, ufllib: readUflLib }[benchmark];
  return { format, ...draftOf(read(tokens, context.warnings)) };
}
