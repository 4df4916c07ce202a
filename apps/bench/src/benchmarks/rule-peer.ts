// The peer for the rules: HiGHS on a plain formulation with every pair, which shares nothing with the solver.
import type { Highs } from 'highs';
import type { RuleCase } from './rule-cases.js';

const OPTIONS = { output_flag: false, mip_rel_gap: 1e-6, time_limit: 120 };

const sum = (terms: readonly string[]): string => terms.join('\n + ') || '0 y0';

function distancesOf({ problem: { distances, clients, sites } }: RuleCase): number[][] {
  if (distances.kind !== 'points') throw new TypeError('The peer takes points in the plane.');
  const { clients: from, sites: to = from } = distances;
  return clients.ids.map((_, j) =>
    sites.ids.map((_, i) => Math.hypot(from[2 * j] - to[2 * i], from[2 * j + 1] - to[2 * i + 1])),
  );
}

/** y opens a site, x assigns a client to one, and u leaves it unserved. */
function programOf(given: RuleCase): string {
  const { problem, terms } = given;
  const { clients, sites, suppliers } = problem;
  const { objective = 'cost', maxDistance = Infinity, coverTimes = 1, capacity, minLoad } = terms;
  const { demands } = clients;
  const table = distancesOf(given);
  const all = [...sites.ids.keys()];
  const reachable = table.map((row, j) =>
    all.filter((i) => row[i] <= (clients.reaches?.[j] ?? maxDistance)),
  );
  const pairs = reachable.flatMap((own, j) =>
    own.map((i) => ({ i, j, x: `x${j}_${i}`, away: table[j][i] })),
  );
  const assigns = objective === 'cost' || terms.service !== undefined;
  const penalty = objective === 'coverage' ? 1 : terms.unservedCost;
  const unserved = (j: number): string[] => (penalty === undefined ? [] : [`${coverTimes} u${j}`]);
  const chargeAt = (i: number): number =>
    (terms.handlingCost ?? sites.handlingCosts?.[i] ?? 0) +
    (terms.inboundCost ?? 0) * (suppliers?.distances[i] ?? 0);
  const costs = [
    ...all.map(
      (i) => `${objective === 'cost' ? sites.costs?.[i] : Number(objective === 'fewest')} y${i}`,
    ),
    ...(objective === 'cost' ? pairs : []).map(
      ({ i, j, x, away }) => `${demands[j] * (away + chargeAt(i))} ${x}`,
    ),
    ...(penalty === undefined ? [] : reachable.map((_, j) => `${penalty * demands[j]} u${j}`)),
  ];
  const opened = (some: readonly number[]): string => sum(some.map((i) => `y${i}`));
  const loadAt = (site: number): string =>
    sum(pairs.filter(({ i }) => i === site).map(({ j, x }) => `${demands[j]} ${x}`));
  const groups = [...new Set(sites.groups)].map((name) =>
    all.filter((i) => sites.groups?.[i] === name),
  );
  const total = demands.reduce((a, b) => a + b);
  const rows = [
    ...reachable.map((own, j) =>
      assigns
        ? `${sum([...own.map((i) => `x${j}_${i}`), ...unserved(j)])} = 1`
        : `${sum([...own.map((i) => `y${i}`), ...unserved(j)])} >= ${coverTimes}`,
    ),
    ...(assigns ? pairs : []).map(({ i, x }) => `${x} - y${i} <= 0`),
    `${opened(all)} >= ${terms.atLeast ?? 0}`,
    `${opened(all)} <= ${terms.atMost ?? all.length}`,
    ...(terms.budget === undefined
      ? []
      : [`${sum(all.map((i) => `${sites.costs?.[i]} y${i}`))} <= ${terms.budget}`]),
    ...groups.flatMap((own) => [
      `${opened(own)} >= ${terms.groupAtLeast ?? 0}`,
      `${opened(own)} <= ${terms.groupAtMost ?? own.length}`,
    ]),
    ...(capacity ? all : []).map((i) => `${loadAt(i)} - ${capacity} y${i} <= 0`),
    ...(minLoad ? all : []).map((i) => `${loadAt(i)} - ${minLoad} y${i} >= 0`),
    ...(terms.service ?? []).map(
      ({ share, within }) =>
        `${sum(pairs.filter(({ away }) => away <= within).map(({ j, x }) => `${demands[j]} ${x}`))} >= ${share * total}`,
    ),
  ];
  const whole = [
    ...all.map((i) => `y${i}`),
    ...((capacity || minLoad) && !terms.split ? pairs.map(({ x }) => x) : []),
    ...(objective === 'coverage' ? reachable.map((_, j) => `u${j}`) : []),
  ];
  return ['Minimize', sum(costs), 'Subject To', ...rows, 'Binary', ...whole, 'End'].join('\n');
}

/** The best that HiGHS finds, which is Infinity if there is no plan, and whether it proved that. */
export async function optimumOf(given: RuleCase): Promise<{ value: number; isProven: boolean }> {
  // The package declares CommonJS types for its ES module, whose default export is the loader.
  const load = (await import('highs')).default as unknown as () => Promise<Highs>;
  const highs = await load();
  const solved = (asked: RuleCase): { value: number; isProven: boolean } => {
    const { Status, ObjectiveValue } = highs.solve(programOf(asked), OPTIONS);
    if (Status === 'Infeasible') return { value: Infinity, isProven: true };
    return { value: ObjectiveValue, isProven: Status === 'Optimal' };
  };
  if (given.terms.objective !== 'worst') return solved(given);
  const radii = [...new Set(distancesOf(given).flat())].sort((a, b) => a - b);
  let low = 0;
  let high = radii.length - 1;
  let isProven = true;
  while (low < high) {
    const middle = (low + high) >> 1;
    const cover = solved({ ...given, terms: { ...given.terms, maxDistance: radii[middle] } });
    isProven &&= cover.isProven;
    if (cover.value < Infinity) high = middle;
    else low = middle + 1;
  }
  return { value: radii[low], isProven };
}
