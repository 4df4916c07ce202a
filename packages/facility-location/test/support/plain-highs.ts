import type { Highs } from 'highs';

// The package declares CommonJS types for its ES module, whose default export is the loader.
const highs = await ((await import('highs')).default as unknown as () => Promise<Highs>)();

/** The optimum of the textbook formulation, with nothing fixed or scaled, or Infinity if it has none. */
export function plainOptimum(table: number[][], openingCost: number, count?: number): number {
  const openings = table[0].map((_, site) => `y${site}`);
  const rows = table.map((row, client) =>
    row
      .map((cost, site) => ({ cost, x: `x${client}_${site}`, y: openings[site] }))
      .filter(({ cost }) => cost < Infinity),
  );
  const costs = [
    ...openings.map((y) => `${openingCost} ${y}`),
    ...rows.flat().map(({ cost, x }) => `${cost} ${x}`),
  ];
  const program = [
    'Minimize',
    costs.join('\n + '),
    'Subject To',
    ...rows.map((row) => `${row.map(({ x }) => x).join(' + ')} = 1`),
    ...rows.flat().map(({ x, y }) => `${x} - ${y} <= 0`),
    ...(count ? [`${openings.join(' + ')} = ${count}`] : []),
    'Binary',
    ...openings,
    'End',
  ];
  const { Status, ObjectiveValue } = highs.solve(program.join('\n'), { mip_rel_gap: 0 });
  if (Status === 'Infeasible') return Infinity;
  if (Status !== 'Optimal') throw new Error(`HiGHS ended with ${Status}.`);
  return ObjectiveValue;
}
