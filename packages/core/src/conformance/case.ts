import { messageOf, RunError, type RunErrorCode } from '../model/run-error.js';
import type { Transport } from '../transport/transport.js';

export interface Case {
  readonly title: string;
  readonly hosts: number;
  check(transport: Transport): Promise<void>;
}

/** Seconds after which a lost frame fails a test. Long enough for a busy machine. */
export const DEADLINE = 30;

/** Compares as JSON, which is all that the suite's results need. */
export function expectSame(what: string, actual: unknown, expected: unknown): void {
  const [got, wanted] = [actual, expected].map((value) => `${JSON.stringify(value)}`);
  if (got === wanted) return;
  throw new Error(`${what}: expected ${wanted.slice(0, 300)}, got ${got.slice(0, 300)}.`);
}

export async function expectFailure(run: Promise<unknown>, code: RunErrorCode): Promise<RunError> {
  try {
    await run;
  } catch (error) {
    if (error instanceof RunError && error.code === code) return error;
    throw new Error(`Expected the run to fail with ${code}, got: ${messageOf(error)}`, {
      cause: error,
    });
  }
  throw new Error(`Expected the run to fail with ${code}, but it gave a result.`);
}
