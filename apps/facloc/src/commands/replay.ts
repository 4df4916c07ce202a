import { parseTrace } from '@roundtable/core';
import { writeAtomically } from '@roundtable/formats';
import { renderReplay } from '@roundtable/viewer';
import { EXIT, UsageError } from '../failure.js';
import type { SettingsOf } from '../flags/kinds.js';
import type { replayFlags } from '../flags/others.js';
import { checkFiles, checkPageName } from '../outputs.js';
import { print } from '../terminal/output.js';
import { readStored } from '../text-file.js';

export async function run(
  { out, title }: SettingsOf<typeof replayFlags>,
  input: string,
): Promise<number> {
  if (out === undefined) throw new UsageError('Name the page to write, as in --out run.html.');
  await checkFiles([out], [input]);
  checkPageName(out);
  const trace = await readStored(input, parseTrace);
  await writeAtomically(out, renderReplay({ title: title ?? trace.protocol.name, trace }));
  print([`Wrote ${out}`]);
  return EXIT.done;
}
