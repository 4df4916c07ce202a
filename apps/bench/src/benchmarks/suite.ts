import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { problemToText } from '@roundtable/formats';
import { generateProblem, type ProblemKind } from '@roundtable/metrics';
import { buildSteps, RELEASES } from '../releases.js';
import type { Measurement } from './measure.js';

type Release = keyof typeof RELEASES;

/** What every benchmark gets: inputs to run on, and a table to report in. */
export class Suite {
  /** Rows whose target was missed. */
  readonly misses: string[] = [];

  constructor(
    readonly runs: number,
    readonly scratch: string,
    private readonly data: string,
    /** Built checkouts of releases. */
    private readonly released: Partial<Record<Release, string | undefined>> = {},
  ) {}

  /** A release's `facloc`, which is built from the repository's history unless it was given. */
  release(name: Release): string {
    const checkout = this.released[name] ?? join(this.scratch, RELEASES[name]);
    if (!existsSync(checkout)) {
      for (const { file, words, cwd } of buildSteps(RELEASES[name], checkout)) {
        execFileSync(file, words, { cwd });
      }
    }
    return join(checkout, 'apps/facloc/bin/facloc.js');
  }

  write(name: string, text: string): string {
    writeFileSync(join(this.scratch, name), text);
    return join(this.scratch, name);
  }

  /** A generated CSV of points. All sizes have the same density. */
  points(kind: ProblemKind, n: number, seed = 1): string {
    const path = join(this.scratch, `${kind}-${n}-${seed}.csv`);
    if (!existsSync(path)) writeFileSync(path, problemToText(generateProblem(kind, { n, seed })));
    return path;
  }

  /** A public benchmark file, or undefined, with a notice, if the data folder lacks it. */
  publicFile(name: string): string | undefined {
    const path = join(this.data, name);
    if (existsSync(path)) return path;
    this.row([name, 'skipped: not in the --data folder']);
    return undefined;
  }

  table(title: string, columns: readonly string[]): void {
    console.log(`\n### ${title}\n`);
    this.row(columns);
    this.row(columns.map(() => '---'));
  }

  row(cells: readonly (string | number)[], meetsTarget = true): void {
    if (!meetsTarget) this.misses.push(`${cells[0]}`);
    console.log(`| ${cells.join(' | ')}${meetsTarget ? '' : ' **missed**'} |`);
  }
}

export const timed = ({ seconds, megabytes }: Measurement): string =>
  `${seconds.toPrecision(3)} s${megabytes ? `, ${Math.round(megabytes)} MB` : ''}`;

export const percent = (share: number): string =>
  `${(100 * share + 0).toFixed(3).replace('-0.000', '0.000')}%`;

export const times = (ratio: number): string => `${ratio.toPrecision(3)}×`;
