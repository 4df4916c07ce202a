import { extname } from 'node:path';
import { checkOutputs } from '@roundtable/formats';
import { UsageError } from './failure.js';

export function present(paths: readonly (string | undefined)[]): string[] {
  return paths.filter((path) => path !== undefined);
}

/** Fails before the work if one of the files that were asked for cannot or must not be written. */
export async function checkFiles(
  outputs: readonly (string | undefined)[],
  inputs: readonly (string | undefined)[],
): Promise<void> {
  if (outputs.includes('-')) {
    throw new UsageError('An output needs the name of a file, and "-" is not one.');
  }
  await checkOutputs(present(outputs), present(inputs));
}

/** A page under the name of a plan or a document would replace that file with something unreadable. */
export function checkPageName(path: string | undefined): void {
  if (path !== undefined && !/^(\.html?)?$/i.test(extname(path))) {
    throw new UsageError(`${path} would hold an HTML page. End its name in .html.`);
  }
}
