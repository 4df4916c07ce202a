// With capacities, a poor assignment to today's sites would inflate the saving, and a failed search
// would pass for sites that are too small. So both claims need a proof.
import type { Baseline, Result } from '../question/answer.js';
import { provenBy } from './bound.js';
import { ROOM } from './capacities.js';
import type { Service } from './feasibility.js';
import { type Findings, OPTIMAL_GAP, TOLERANCE } from './findings.js';
import { costAt, type Question, reachOf } from './question.js';

/** Whether these clients outweigh all of today's sites that any of them can use. */
export function isShortOfRoom(
  question: Question,
  today: ReadonlySet<number>,
  ids: readonly string[],
): boolean {
  const { clientIds, capacities, penalties, loads, isSplit, ruler } = question;
  if (!capacities || penalties) return false;
  const named = new Set(ids);
  const search = ruler.among([...today]);
  const usable = new Set<number>();
  let load = 0;
  for (const [client, id] of clientIds.entries()) {
    if (!named.has(id)) continue;
    load += loads[client];
    search(client, reachOf(question, client), (site) => {
      if (isSplit || loads[client] <= capacities[site] * ROOM) usable.add(site);
    });
  }
  return load > ROOM * [...usable].reduce((room, site) => room + capacities[site], 0);
}

/** Even an assignment that is only the best found leaves no whole client a cheaper site with room. */
export function checkNoneCanMove(
  question: Question,
  today: ReadonlySet<number>,
  services: readonly Service[],
  findings: Findings,
): void {
  const { clientIds, siteIds, penalties, loads, capacities, floors, ruler } = question;
  if (!capacities || question.isSplit) return;
  const taken = new Float64Array(siteIds.length);
  const paid = loads.map((_, client) => penalties?.[client] ?? 0);
  for (const { client, site, distance } of services) {
    taken[site] += loads[client];
    paid[client] = costAt(question, client, site, distance - 2 * ruler.doubt(distance));
  }
  const needed = new Set(
    services
      .filter(({ client, site }) => floors && taken[site] - loads[client] <= floors[site] * ROOM)
      .map(({ client }) => client),
  );
  const search = ruler.among([...today]);
  for (const [client, id] of clientIds.entries()) {
    if (needed.has(client)) continue;
    search(client, reachOf(question, client), (site, distance) => {
      const isCheaper = costAt(question, client, site, distance) < paid[client] * (1 - TOLERANCE);
      if (!isCheaper || taken[site] + loads[client] > capacities[site]) return;
      findings.add(
        'clients with a cheaper site',
        `Client "${id}" would cost less at "${siteIds[site]}", which has room for it.`,
      );
    });
  }
}

/** Holds today's cost to its prices. Returns the claim that it is least, if there are none to check. */
export function checkLeast(
  question: Question,
  result: Result,
  { cost, lowerBound, certainSaving, prices, multipliers }: Baseline,
  today: ReadonlySet<number>,
  doubt: number,
  findings: Findings,
): string[] {
  const { clientIds, siteIds, penalties, ruler } = question;
  const search = ruler.among([...today]);
  // Without stored prices, what each client would pay if no site were full will do.
  const byClient = clientIds.map((_, client) => {
    if (prices) return prices[client] ?? 0;
    let least = penalties?.[client] ?? Infinity;
    search(client, reachOf(question, client), (site, distance) => {
      least = Math.min(least, costAt(question, client, site, distance));
    });
    return least;
  });
  const forbidden = new Set([...siteIds.keys()].filter((site) => !today.has(site)));
  const proven = provenBy(
    { ...question, kept: today, forbidden, count: today.size, limits: undefined },
    byClient,
    0,
    today,
    multipliers,
  );
  const isProven = (claim: number): boolean => claim <= proven * (1 + TOLERANCE) + doubt;
  if (lowerBound !== undefined && !isProven(lowerBound)) {
    findings.add(
      'bounds',
      `The lower bound is given as ${lowerBound}, but its prices prove only ${proven}.`,
    );
  }
  if (certainSaving !== undefined) {
    findings.compare(
      'totals',
      'The certain saving',
      certainSaving,
      (lowerBound ?? Number.NaN) - result.cost,
    );
    return [];
  }
  if (isProven((cost ?? 0) * (1 - OPTIMAL_GAP))) return [];
  const doubted = `is given as ${cost}, but another assignment may cost as little as ${proven}.`;
  if (prices) findings.add('bounds', `The cost ${doubted}`);
  return prices ? [] : [`Today's cost ${doubted}`];
}
