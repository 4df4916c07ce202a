import type { Context } from '../../reading.js';
import { overriding } from '../../roles/amounts.js';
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
  const draft = readTokens(benchmark, new Tokens(name, text, format), context);
  for (const role of ['cost', 'capacity'] as const) {
    const isGiven = draft.sites.amounts[role]?.some(Number.isFinite);
    const remark = isGiven && overriding(role, `the file's ${role} of each site`, context.options);
    if (remark) context.warnings.push(`${name}: ${remark}`);
  }
  return { format, ...draft };
}

function readTokens(benchmark: Benchmark, tokens: Tokens, context: Context): Draft {
  if (benchmark === 'pmed') {
    const { problem, open } = readPmed(tokens);
    return { ...draftOf(problem), open };
  }
  if (benchmark === 'cap') return draftOf(readCap(tokens, context));
  const read = { tsplib: readTsplib, ufllib: readUflLib }[benchmark];
  return draftOf(read(tokens, context.warnings));
}
