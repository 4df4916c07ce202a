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

/** The most load that sites can take, and the least cost of all of it. `table` is per unit of load. */
export function plainFlow(table: number[][], loads: number[], limits: number[]) {
  const arcs = table.flatMap((row, client) =>
    row.flatMap((cost, site) =>
      cost < Infinity ? { client, site, cost, x: `x${client}_${site}` } : [],
    ),
  );
  const sum = (some: typeof arcs) => ['0 none', ...some.map(({ x }) => x)].join(' + ');
  const optimum = (goal: string, relation: string) =>
    highs.solve(
      [
        goal,
        'Subject To',
        ...loads.map(
          (load, at) => `${sum(arcs.filter(({ client }) => client === at))} ${relation} ${load}`,
        ),
        ...limits.map((limit, at) => `${sum(arcs.filter(({ site }) => site === at))} <= ${limit}`),
        'End',
      ].join('\n'),
    ).ObjectiveValue;
  const costs = ['0 none', ...arcs.map(({ cost, x }) => `${cost} ${x}`)].join(' + ');
  return {
    served: optimum(`Maximize\n${sum(arcs)}`, '<='),
    cost: optimum(`Minimize\n${costs}`, '='),
  };
}
