import type { Reading } from '../../reading.js';
import type { Benchmark } from '../../tables/benchmark-kind.js';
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
  warnings: string[],
): Pick<Reading, 'problem' | 'format' | 'open'> {
  const format = TITLES[benchmark];
  const tokens = new Tokens(name, text, format);
  if (benchmark === 'pmed') return { format, ...readPmed(tokens) };
  const read = { tsplib: readTsplib, ufllib: readUflLib, cap: readCap }[benchmark];
  return { format, problem: read(tokens, warnings) };
}
