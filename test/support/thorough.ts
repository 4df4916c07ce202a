/** Fault suites and tests of more than a second or so run only with CI=true, to keep `npm test` short. */
export const isThorough = process.env.CI === 'true';

/** For `describe.runIf`. It says what is skipped. */
export function runsInFull(tests: string): boolean {
  if (!isThorough) process.stderr.write(`Skipping ${tests}. Set CI=true to run them.\n`);
  return isThorough;
}
