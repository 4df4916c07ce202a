import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Arguments for `node`. */
export type Command = readonly string[];

export interface Measurement {
  /** The median, from spawn to exit. */
  readonly seconds: number;
  /** The highest of all runs. */
  readonly megabytes: number;
  /** Of the run with the median time. */
  readonly output: string;
}

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export const program = (name: string, ...words: (string | number)[]): Command => [
  beside(`../programs/${name}.js`),
  ...words.map(String),
];

export const facloc = (...words: (string | number)[]): Command => [
  beside('../../../facloc/bin/facloc.js'),
  ...words.map(String),
];

export function once(command: Command, { weighs = true } = {}): Measurement {
  const preload = weighs ? ['--require', beside('../programs/peak-memory.cjs')] : [];
  const startedAt = performance.now();
  const { status, output } = spawnSync(process.execPath, [...preload, ...command], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
  });
  const seconds = (performance.now() - startedAt) / 1000;
  if (status !== 0) throw new Error(`node ${command.join(' ')} failed:\n${output[2]}`);
  return { seconds, megabytes: Number(output[3]) / 1024, output: output[1] ?? '' };
}

/** Runs the commands in turn, `runs` times over, so that a slow spell of the machine hits all alike. */
export function sideBySide(
  commands: readonly Command[],
  runs: number,
  options: { weighs?: boolean } = {},
): Measurement[] {
  const laps = Array.from({ length: runs }, () =>
    commands.map((command) => once(command, options)),
  );
  return commands.map((_, at) => {
    const own = laps.map((lap) => lap[at]).sort((a, b) => a.seconds - b.seconds);
    return { ...own[runs >> 1], megabytes: Math.max(...own.map(({ megabytes }) => megabytes)) };
  });
}
