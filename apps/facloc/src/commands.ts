// What the help says of each command. A command's code loads only when it runs.
import { graphKinds, networkNames, problemKinds } from './flags/choices.js';
import type { Flags } from './flags/kinds.js';
import {
  checkFlags,
  generateFlags,
  hostFlags,
  replayFlags,
  rulingSetFlags,
  studioFlags,
  verifyFlags,
} from './flags/others.js';
import { columnFlags, readingFlags, tableFlags } from './flags/reading.js';
import { outputFlags, problemFlags, searchFlags, sweepFlags } from './flags/solving.js';

export interface CommandSpec {
  readonly name: string;
  readonly summary: string;
  readonly description: string;
  readonly operands: Readonly<Record<string, string>>;
  /** By their heading in the help. */
  readonly flags: Readonly<Record<string, Flags>>;
  /** Keys that its config may hold for another command's sake. */
  readonly ignores?: readonly string[];
  readonly examples: readonly string[];
  /** `run` gives the exit code. */
  load(): Promise<{ run(settings: object, ...operands: string[]): Promise<number> }>;
}

const INPUT = 'a table, a matrix, GeoJSON or a benchmark file; - is standard input';
const reading = { Columns: columnFlags, Reading: readingFlags };

export const commands: readonly CommandSpec[] = [
  {
    name: 'solve',
    summary: 'choose the sites to open',
    description:
      'Minimises opening costs + cost per distance × Σ demand × distance to the nearest open ' +
      'site. Ctrl-C ends the search with the best plan so far.',
    operands: { '[input]': INPUT },
    flags: { Problem: problemFlags, Search: searchFlags, ...reading, Output: outputFlags },
    examples: [
      'cities.csv --opening-cost 2e9 --report plan.html',
      'cities.csv --open 12 --keep Paris,Berlin --out plan.csv',
      'customers.xlsx --sites depots.csv --max-distance 150 --exact',
      'customers.csv --sites depots.csv --capacitated --baseline Leeds,York',
      'cities.csv --objective coverage --open 10 --max-distance 200',
      'shops.csv --sites depots.csv --suppliers plants.csv --inbound-cost 0.4 --budget 2e6',
      'cities.csv --config plan.json --transport worker: --json',
      "--private-rows --transport 'nats://broker:4222?hosts=4'",
    ],
    load: () => import('./commands/solve.js'),
  },
  {
    name: 'sweep',
    summary: 'solve for several numbers of sites, costs, budgets or service levels',
    description:
      'Solves for each value of --open, --opening-cost or --budget, or each share of one --service, ' +
      'from the plan and the prices of the last. It takes the other flags of solve.',
    operands: { '<input>': INPUT },
    flags: {
      Problem: sweepFlags.Problem,
      Search: sweepFlags.Search,
      ...reading,
      Output: sweepFlags.Output,
    },
    ignores: ['trace'],
    examples: [
      'cities.csv --open 1..20 --report curve.html',
      'cities.csv --opening-cost 1e8,3e8,1e9',
      'cities.csv --objective fewest --service 0.8,0.9,0.95@150',
    ],
    load: () => import('./commands/sweep.js'),
  },
  {
    name: 'studio',
    summary: 'write a page that does the same in a browser',
    description:
      'Writes one HTML page that reads files, solves and draws the plan, with no server and no ' +
      'network. From a terminal and without --out, it opens the page too.',
    operands: {},
    flags: { Options: studioFlags },
    examples: ['--out planning.html'],
    load: () => import('./commands/studio.js'),
  },
  {
    name: 'verify',
    summary: "recheck a saved result's cost, feasibility and bound",
    description:
      'Recomputes the cost, the feasibility and the bound of a saved result, with code that ' +
      'shares nothing with the solver. Give the problem flags, or the config, that solve had.',
    operands: { '<input>': INPUT, '<result>': 'a .json file that solve wrote' },
    flags: { Problem: problemFlags, ...reading, Output: verifyFlags },
    ignores: Object.keys({ ...searchFlags, ...outputFlags }),
    examples: ['cities.csv result.json --opening-cost 2e9'],
    load: () => import('./commands/verify.js'),
  },
  {
    name: 'host',
    summary: 'serve runs as one host of a fleet',
    description: 'Joins a NATS broker and serves runs until it is stopped.',
    operands: {},
    flags: { Host: hostFlags, 'Reading --rows': tableFlags },
    examples: [
      '--transport nats://broker:4222 --name rack-1',
      '--transport nats://broker:4222 --rows west.txt --first-row 246',
    ],
    load: () => import('./commands/host.js'),
  },
  {
    name: 'generate',
    summary: 'write a random problem or graph',
    description: 'Writes a problem as CSV, or a graph as an edge list. A seed fixes the file.',
    operands: {
      '<kind>': `a problem: ${problemKinds.join(', ')}; or a graph: ${[...graphKinds, ...Object.keys(networkNames)].join(', ')}`,
    },
    flags: { Options: generateFlags },
    examples: [
      'clustered --n 10000 --seed 7 --out points.csv',
      'uniform --n 500 --costs log-uniform | facloc solve -',
      'power-law --n 2000 --degree 12 | facloc ruling-set -',
    ],
    load: () => import('./commands/generate.js'),
  },
  {
    name: 'ruling-set',
    summary: 'find a ruling set of a graph',
    description:
      'Finds vertices that are not neighbours of each other and that lie within a hop or two of ' +
      'every vertex, checks them, and counts the rounds and messages that it took.',
    operands: { '<edges>': 'an edge list, with two names on a line; - is standard input' },
    flags: { Options: rulingSetFlags },
    examples: ['graph.txt --ruling-set luby', 'graph.txt --seed 3 --report run.html'],
    load: () => import('./commands/ruling-set.js'),
  },
  {
    name: 'replay',
    summary: "turn any protocol's trace into a page",
    description: 'Writes an HTML page that replays a recorded run round by round.',
    operands: { '<trace>': 'a trace from --trace or from the library; - is standard input' },
    flags: { Options: replayFlags },
    examples: ['trace.json --out run.html'],
    load: () => import('./commands/replay.js'),
  },
  {
    name: 'check-metric',
    summary: 'check whether distances form a metric',
    description:
      'Checks for a zero diagonal, symmetry and the triangle inequality, and names the places ' +
      'that break one of them.',
    operands: { '<input>': INPUT },
    flags: { Check: checkFlags, ...reading },
    examples: ['latencies.csv', 'roads.csv --tolerance 0.01'],
    load: () => import('./commands/check-metric.js'),
  },
];
