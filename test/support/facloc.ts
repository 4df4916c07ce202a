// Runs the built command as a user would: a real process, in a folder of its own.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Result } from '@roundtable/facility-location';
import { test as base, expect } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CITIES = join(ROOT, 'examples/cities.csv');
const BIN = join(ROOT, 'apps/facloc/bin/facloc.js');

/** Words separated by spaces, or a list where a word has a space of its own. */
export type Arguments = string | readonly string[];

export interface Ending {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface Running {
  readonly child: ChildProcessWithoutNullStreams;
  readonly ended: Promise<Ending>;
  /** Waits until standard error has shown this. */
  says(pattern: RegExp): Promise<void>;
}

export interface LaunchOptions {
  readonly stdin?: string;
  readonly nodeFlags?: readonly string[];
}

const wordsOf = (args: Arguments): readonly string[] =>
  typeof args === 'string' ? args.split(' ').filter(Boolean) : args;

export class Desk {
  readonly folder = mkdtempSync(join(tmpdir(), 'facloc-'));
  private readonly started: Running[] = [];

  /** An object is written as JSON. */
  write(name: string, content: string | Uint8Array | object): void {
    const path = join(this.folder, name);
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, isRaw ? content : JSON.stringify(content));
  }

  read(name: string): string {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  files(): string[] {
    return readdirSync(this.folder).sort();
  }

  start(args: Arguments, { stdin = '', nodeFlags = [] }: LaunchOptions = {}): Running {
    const child = spawn(process.execPath, [...nodeFlags, BIN, ...wordsOf(args)], {
      cwd: this.folder,
      env: { ...process.env, TERM: 'xterm' },
    });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].setEncoding('utf8').on('data', (text: string) => {
        output[stream] += text;
      });
    }
    // A command that fails early never reads its input.
    child.stdin.on('error', () => {}).end(stdin);
    const ended = new Promise<Ending>((resolve) => {
      child.on('close', (code, signal) => resolve({ code, signal, ...output }));
    });
    const says = (pattern: RegExp): Promise<void> =>
      new Promise((resolve, reject) => {
        const look = (): void => void (pattern.test(output.stderr) && resolve());
        child.stderr.on('data', look);
        look();
        ended.then(() => reject(new Error(`It ended without ${pattern}:\n${output.stderr}`)));
      });
    this.started.push({ child, ended, says });
    return { child, ended, says };
  }

  run(args: Arguments, options?: LaunchOptions): Promise<Ending> {
    return this.start(args, options).ended;
  }

  /** Expects success, and gives standard output. */
  async output(args: Arguments, options?: LaunchOptions): Promise<string> {
    const { code, stdout, stderr } = await this.run(args, options);
    expect(code, stderr).toBe(0);
    return stdout;
  }

  async solve(args: Arguments, options?: LaunchOptions): Promise<Result> {
    return JSON.parse(await this.output(['solve', ...wordsOf(args), '--json'], options));
  }

  /** Expects this exit code with one line of error and no other output, and gives that line. */
  async refusal(args: Arguments, code = 2): Promise<string> {
    const ending = await this.run(args);
    expect(ending).toMatchObject({ code, stdout: '' });
    expect(ending.stderr).toMatch(/^(warning: .*\n)*error: .*\n$/);
    return ending.stderr;
  }

  async clear(): Promise<void> {
    for (const { child } of this.started) child.kill('SIGKILL');
    await Promise.all(this.started.map(({ ended }) => ended));
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export const test = base.extend<{ desk: Desk }>({
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from the pattern.
  desk: async ({}, use) => {
    const desk = new Desk();
    await use(desk);
    await desk.clear();
  },
});

export function withoutTiming({ timing: _timing, ...rest }: Result): Omit<Result, 'timing'> {
  return rest;
}
