// npm run bench -- [names…] [--runs N] [--data FOLDER] [--released FOLDER] [--second FOLDER]
// Prints Markdown tables.

import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { anywhere } from './benchmarks/anywhere.js';
import { chaos } from './benchmarks/chaos.js';
import { coarseToFine, millions } from './benchmarks/coarse-to-fine.js';
import { distributed, proofs } from './benchmarks/distributed.js';
import { overhead, scaling, threads } from './benchmarks/engine.js';
import { fleet } from './benchmarks/fleet.js';
import { generated, large, million } from './benchmarks/gaps.js';
import { medians, nonMetric } from './benchmarks/hard.js';
import { network } from './benchmarks/network.js';
import { optima } from './benchmarks/optima.js';
import { peers } from './benchmarks/peers.js';
import { projections } from './benchmarks/projections.js';
import * as questions from './benchmarks/questions.js';
import { millionRoads, roads } from './benchmarks/roads.js';
import { rounds } from './benchmarks/rounds.js';
import { rules, rulesAtScale } from './benchmarks/rules.js';
import { few, release, stopping } from './benchmarks/speed.js';
import { studio } from './benchmarks/studio.js';
import { Suite } from './benchmarks/suite.js';

const byDefault = {
  release,
  coarseToFine,
  few,
  stopping,
  medians,
  nonMetric,
  proofs,
  distributed,
  peers,
  overhead,
  scaling,
  threads,
  rounds,
  network,
  optima,
  generated,
  large,
  ...questions,
  anywhere,
  rules,
  rulesAtScale,
  roads,
  studio,
};
const benchmarks: Record<string, (suite: Suite) => unknown> = {
  ...byDefault,
  million,
  millions,
  millionRoads,
  projections,
  fleet,
  chaos,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '3' },
    released: { type: 'string' },
    second: { type: 'string' },
    data: { type: 'string', default: '../shared/data' },
  },
});
const names = positionals.length > 0 ? positionals : Object.keys(byDefault);
const runs = Number(values.runs);
if (
  !names.every((name) => Object.hasOwn(benchmarks, name)) ||
  !(Number.isInteger(runs) && runs >= 1)
) {
  console.error(
    `Usage: npm run bench -- [${Object.keys(benchmarks).join(' ')}] [--runs N] [--data FOLDER] [--released FOLDER] [--second FOLDER]`,
  );
  process.exit(2);
}

const suite = new Suite(runs, mkdtempSync(join(tmpdir(), 'roundtable-bench-')), values.data, {
  first: values.released,
  second: values.second,
});
const gigabytes = Math.round(totalmem() / 2 ** 30);
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}, ${gigabytes} GB`);
try {
  for (const name of names) await benchmarks[name](suite);
} finally {
  rmSync(suite.scratch, { recursive: true, force: true });
}
if (suite.misses.length > 0) {
  console.error(`\nMissed: ${suite.misses.join('; ')}`);
  process.exitCode = 1;
}
