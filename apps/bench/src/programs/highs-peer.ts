// The peer: HiGHS on the standard formulation, with every client-site pair.
import { readProblem } from '@roundtable/formats';
import { spaceOf } from '@roundtable/metrics';
import type { Highs } from 'highs';

const [file, gap, openingCost] = process.argv.slice(2);
const { clients, sites, distances } = (await readProblem(file)).problem;
const [n, m] = [clients.ids.length, sites.ids.length];
const space = spaceOf(distances, n, m);
const everySite = new Float64Array(space.n).fill(Number.NaN).fill(0, 0, m);

// Columns: y per site, then x per pair. Rows: Σ x = 1 per client, then x ≤ y per pair.
const [numCols, numRows] = [m + n * m, n + n * m];
const colCost = new Float64Array(numCols);
for (let site = 0; site < m; site++) colCost[site] = Number(openingCost ?? sites.costs?.[site]);
const indices = new Int32Array(3 * n * m);
const values = new Float64Array(3 * n * m).fill(1);
for (let client = 0; client < n; client++) {
  const hits = space.toSites.row(space.firstClient + client).within(everySite, Infinity);
  for (let at = 0; at < hits.count; at++) {
    const pair = client * m + hits.ranks[at];
    colCost[m + pair] = clients.demands[client] * hits.distances[at];
    indices[pair] = m + pair;
    indices.set([hits.ranks[at], m + pair], n * m + 2 * pair);
    values[n * m + 2 * pair] = -1;
  }
}
const starts = Int32Array.from({ length: numRows + 1 }, (_, row) =>
  row <= n ? row * m : n * m + 2 * (row - n),
);

// The package declares CommonJS types for its ES module, whose default export is the loader.
const load = (await import('highs')).default as unknown as () => Promise<Highs>;
const model = (await load()).createModel({
  numCols,
  numRows,
  colCost,
  colLower: new Float64Array(numCols),
  colUpper: new Float64Array(numCols).fill(1),
  integrality: new Int32Array(numCols).fill(1, 0, m),
  rowLower: new Float64Array(numRows).fill(-Infinity).fill(1, 0, n),
  rowUpper: new Float64Array(numRows).fill(1, 0, n),
  matrix: { format: 'csr', numRows, numCols, starts, indices, values },
});
model.options.set({ output_flag: false, mip_rel_gap: Number(gap) });
model.run();
console.log(JSON.stringify({ cost: model.getObjectiveValue() }));
