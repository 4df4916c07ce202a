// Reruns the experiments, then redraws the plots and the tables of docs/experiments.md.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { plot, table } from '@roundtable/lab';
import { docsFolder, withGenerated } from '../diagrams/generated.js';
import { proofFigures, qualityFigures, rulingSetFigures } from './figures.js';
import { measureProof } from './measure-proof.js';
import { measureQuality } from './measure-quality.js';
import { measureRulingSets } from './measure-ruling-sets.js';
import { fullScale, quickScale, type Scale } from './scale.js';

const { values: flags } = parseArgs({
  options: {
    quick: { type: 'boolean' },
    redraw: { type: 'boolean' },
    out: { type: 'string' },
  },
});
if (flags.quick && !flags.out) {
  console.error('--quick would replace the full results in docs/. Give a folder with --out.');
  process.exit(2);
}
const folder = flags.out ?? docsFolder;
const plots = join(folder, 'plots');
const scale = flags.quick ? quickScale : fullScale;

/** Runs the trials and saves them, one to a line. With --redraw, reads the saved ones instead. */
async function collect<Trial>(
  name: string,
  measure: (scale: Scale) => Promise<Trial[]>,
): Promise<Trial[]> {
  const file = join(plots, `${name}.json`);
  if (flags.redraw) return JSON.parse(readFileSync(file, 'utf8'));
  console.error(`Measuring ${name}`);
  const trials = await measure(scale);
  writeFileSync(file, `[\n${trials.map((trial) => JSON.stringify(trial)).join(',\n')}\n]\n`);
  return trials;
}

mkdirSync(plots, { recursive: true });
const figures = Object.entries({
  ...qualityFigures(await collect('quality', measureQuality)),
  ...proofFigures(await collect('proof', measureProof)),
  ...rulingSetFigures(await collect('ruling-sets', measureRulingSets)),
});
for (const [name, figure] of figures) writeFileSync(join(plots, `${name}.svg`), plot(figure));

const page = join(folder, 'experiments.md');
if (existsSync(page)) {
  const tables = Object.fromEntries(figures.map(([name, figure]) => [name, table(figure)]));
  writeFileSync(page, withGenerated(readFileSync(page, 'utf8'), tables));
}
console.error(`Drew ${figures.length} plots in ${plots}`);
