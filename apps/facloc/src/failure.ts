import { CommanderError } from 'commander';
import { tell } from './terminal/output.js';

export const EXIT = { done: 0, failed: 1, badInput: 2, infeasible: 3 } as const;

/** The command line, or a file that it names, is at fault. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** By name, so that this file loads none of the libraries that define them. */
const EXIT_BY_ERROR: Readonly<Record<string, number>> = {
  UsageError: EXIT.badInput,
  InputError: EXIT.badInput,
  InfeasibleError: EXIT.infeasible,
};

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Says what went wrong, and returns the exit code. */
export function reportFailure(error: unknown): number {
  // Commander has printed its message or its help already.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  tell(`error: ${messageOf(error)}`);
  return (error instanceof Error && EXIT_BY_ERROR[error.name]) || EXIT.failed;
}
