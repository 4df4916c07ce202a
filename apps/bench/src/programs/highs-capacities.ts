// The peer for split capacities: HiGHS on the strong formulation of a cap file, with every pair.
import { readFileSync } from 'node:fs';
import type { Highs } from 'highs';

const [file, gap, seconds] = process.argv.slice(2);
const [m, n, ...numbers] = readFileSync(file, 'utf8').split(/\s+/).map(Number);
const sites = Array.from({ length: m }, (_, site) => site);
const clients = Array.from({ length: n }, (_, client) => client);
const loadOf = (client: number): number => numbers[2 * m + client * (m + 1)];
const costOf = (client: number, site: number): number =>
  numbers[2 * m + client * (m + 1) + 1 + site];
const sum = (terms: string[]): string => terms.join('\n + ');
const total = clients.reduce((load, client) => load + loadOf(client), 0);
const program = [
  'Minimize',
  sum([
    ...sites.map((i) => `${numbers[2 * i + 1]} y${i}`),
    ...clients.flatMap((j) => sites.map((i) => `${costOf(j, i)} x${j}_${i}`)),
  ]),
  'Subject To',
  ...clients.map((j) => `${sum(sites.map((i) => `x${j}_${i}`))} = 1`),
  ...sites.map(
    (i) => `${sum(clients.map((j) => `${loadOf(j)} x${j}_${i}`))} - ${numbers[2 * i]} y${i} <= 0`,
  ),
  `${sum(sites.map((i) => `${numbers[2 * i]} y${i}`))} >= ${total}`,
  ...clients.flatMap((j) => sites.map((i) => `x${j}_${i} - y${i} <= 0`)),
  'Binary',
  ...sites.map((i) => `y${i}`),
  'End',
];

// The package declares CommonJS types for its ES module, whose default export is the loader.
const load = (await import('highs')).default as unknown as () => Promise<Highs>;
const options = { output_flag: false, mip_rel_gap: Number(gap), time_limit: Number(seconds) };
const { Status } = (await load()).solve(program.join('\n'), options);
console.log(JSON.stringify({ isSolved: Status === 'Optimal' }));
