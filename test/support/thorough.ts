/** Long property runs and fault suites run only with CI=true, to keep plain `npm test` short. */
export const isThorough = process.env.CI === 'true';

/** For `describe.runIf`. It says what is skipped. */
export function runsInFull(tests: string): boolean {
  if (!isThorough) process.stderr.write(`Skipping ${tests}. Set CI=true to run them.\n`);
  return isThorough;
}
