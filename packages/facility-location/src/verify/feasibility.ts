import type { Assignment, Result } from '../question/answer.js';
import { ROOM } from './capacities.js';
import { type Findings, TOLERANCE } from './findings.js';
import { costAt, type Question, reachOf } from './question.js';
import type { Search } from './ruler.js';
import { amountOf, LEEWAY, type Level } from './rules.js';

/** An assignment that names a real client and an open site, at the verifier's distance. */
export interface Service {
  readonly client: number;
  readonly site: number;
  readonly distance: number;
  readonly share: number;
}

/** The sites that the result opens, held against `keep`, `forbid` and `open`. */
export function checkOpen(question: Question, result: Result, findings: Findings): Set<number> {
  const { siteIds, siteIndexes, kept, forbidden, count } = question;
  const open = new Set<number>();
  for (const id of result.open) {
    const site = siteIndexes.get(id);
    if (site === undefined) {
      findings.add('unknown sites', `"${id}" is open, but is not a site of the problem.`);
      continue;
    }
    if (open.has(site)) findings.add('repeated sites', `Site "${id}" is opened twice.`);
    if (forbidden.has(site)) {
      findings.add('forbidden sites open', `Site "${id}" is open, but it is forbidden.`);
    }
    open.add(site);
  }
  for (const site of kept) {
    if (open.has(site)) continue;
    findings.add('kept sites closed', `Site "${siteIds[site]}" is closed, but it must stay open.`);
  }
  if (count !== undefined && open.size !== count) {
    findings.add('counts', `--open asks for ${count}, but the result opens ${open.size}.`);
  }
  const { limits } = question;
  for (const limit of limits ? [limits.count, ...limits.groups, limits.budget] : []) {
    if (!limit) continue;
    const amount = amountOf(limit, open);
    if (amount >= limit.least && amount <= limit.most * (1 + open.size * 2 ** -52)) continue;
    const [side, bound] = amount < limit.least ? ['least', limit.least] : ['most', limit.most];
    findings.add(
      'limits broken',
      `${limit.name} is ${amount}, but must be at ${side} ${Number(bound.toPrecision(9))}.`,
    );
  }
  return open;
}

/** A plan's or a baseline's lists, by client. */
export interface Rows {
  readonly own: readonly (readonly Assignment[])[];
  /** Each client's place among the prices, or -1. */
  readonly places: Int32Array;
  readonly count: number;
}

export function matchClients(
  { clientIds, isSplit, penalties }: Question,
  { assignments, unserved = [] }: Pick<Result, 'assignments' | 'unserved'>,
  findings: Findings,
): Rows {
  const indexes = new Map(clientIds.map((id, client) => [id, client]));
  const own = clientIds.map((): Assignment[] => []);
  const places = new Int32Array(indexes.size).fill(-1);
  let count = 0;
  for (const assignment of assignments) {
    const { client: id, site } = assignment;
    const client = indexes.get(id);
    if (client === undefined) {
      findings.add('unknown clients', `"${id}" is served, but is not a client of the problem.`);
      count++;
    } else if (own[client].some((other) => !isSplit || other.site === site)) {
      findings.add('repeated clients', `Client "${id}" is assigned twice.`);
      count++;
    } else if (own[client].push(assignment) === 1) places[client] = count++;
  }
  for (const id of unserved) {
    const client = indexes.get(id);
    if (client !== undefined && places[client] < 0) places[client] = count;
    else findings.add('wrong unserved clients', `"${id}" is listed as unserved, but is not.`);
    count++;
  }
  for (const [client, id] of clientIds.entries()) {
    if (own[client].length > 0 || (penalties && places[client] >= 0)) continue;
    const unlisted = penalties ? ', nor listed as unserved' : '';
    findings.add('clients not served', `Client "${id}" is not served${unlisted}.`);
  }
  return { own, places, count };
}

/** Checks each assignment and the capacities. Without those, a client must have its cheapest option. */
export function checkServices(
  question: Question,
  open: ReadonlySet<number>,
  { own }: Rows,
  findings: Findings,
): Service[] {
  const { clientIds, siteIds, capacities, penalties, loads } = question;
  const searchOpen = question.ruler.among([...open]);
  const services = own.flatMap((assignments, client) => {
    const served = assignments.flatMap((row) =>
      checkService(question, open, client, row, findings),
    );
    const total = assignments.reduce((sum, { share = 1 }) => sum + share, 0);
    if (total > 1 + TOLERANCE || (total > 0 && total < 1 - TOLERANCE && !penalties)) {
      findings.add('wrong shares', `The shares of client "${clientIds[client]}" sum to ${total}.`);
    }
    const isCovered =
      question.coverTimes === 1 || checkCovers(question, searchOpen, client, total > 0, findings);
    if (!capacities && isCovered && served.length === assignments.length) {
      checkCheapest(question, searchOpen, client, served[0], findings);
    }
    return served;
  });
  const taken = new Float64Array(siteIds.length);
  for (const { client, site, share } of services) taken[site] += share * loads[client];
  for (const [site, capacity] of capacities?.entries() ?? []) {
    if (taken[site] <= capacity * ROOM) continue;
    const sentence = `Site "${siteIds[site]}" has a load of ${taken[site]}, above its capacity of ${capacity}.`;
    findings.add('overloaded sites', sentence);
  }
  for (const site of open) {
    const floor = question.floors?.[site] ?? 0;
    if (taken[site] >= floor * (1 - LEEWAY)) continue;
    const sentence = `Site "${siteIds[site]}" has a load of ${taken[site]}, below its least load of ${floor}.`;
    findings.add('sites with too little load', sentence);
  }
  for (const level of question.levels) {
    const beyond = demandBeyond(question, services, level);
    if (beyond <= level.spare * (1 + 1e-12)) continue;
    const sentence = `A demand of ${beyond} is served from too far for --service ${level.share}@${level.within}.`;
    findings.add('service levels missed', sentence);
  }
  return services;
}

export function demandBeyond(
  { demands, ruler }: Question,
  services: readonly Service[],
  { reach }: Level,
): number {
  return services.reduce(
    (sum, { client, distance }) =>
      distance - ruler.doubt(distance) > reach ? sum + demands[client] : sum,
    0,
  );
}

/** A client is served just if enough open sites are in its reach. Returns whether they are. */
function checkCovers(
  question: Question,
  searchOpen: Search,
  client: number,
  isServed: boolean,
  findings: Findings,
): boolean {
  const { coverTimes, clientIds } = question;
  let covers = 0;
  searchOpen(client, reachOf(question, client), () => covers++);
  if (isServed && covers < coverTimes) {
    const sentence = `Client "${clientIds[client]}" has ${covers} of the ${coverTimes} open sites in reach that --cover-times asks for.`;
    findings.add('clients with too few covers', sentence);
  }
  return covers >= coverTimes;
}

function checkService(
  question: Question,
  open: ReadonlySet<number>,
  client: number,
  assignment: Assignment,
  findings: Findings,
): Service[] {
  const { ruler, siteIndexes, isSplit, reaches } = question;
  const maxDistance = reachOf(question, client);
  const served = `Client "${assignment.client}" is served by "${assignment.site}"`;
  const site = siteIndexes.get(assignment.site);
  if (site === undefined || !open.has(site)) {
    findings.add('clients of closed sites', `${served}, which is not an open site.`);
    return [];
  }
  const distance = ruler.distance(client, site);
  if (distance === Infinity) {
    findings.add('clients out of reach', `${served}, which it cannot reach.`);
    return [];
  }
  const doubt = ruler.doubt(distance);
  const subject = `The distance from "${assignment.client}" to "${assignment.site}"`;
  findings.compare('wrong distances', subject, assignment.distance, distance, doubt);
  if (distance - doubt > maxDistance) {
    const sentence = `${served} at ${distance}, beyond ${reaches ? 'its reach of' : '--max-distance'} ${Number(maxDistance.toPrecision(10))}.`;
    findings.add('clients too far away', sentence);
  }
  const { share = 1 } = assignment;
  if (!(isSplit ? share > 0 : share === 1)) {
    const without = isSplit ? '' : ' without --split';
    findings.add('wrong shares', `${served} for a share of ${share}${without}.`);
  }
  return [{ client, site, distance, share }];
}

function checkCheapest(
  question: Question,
  searchOpen: Search,
  client: number,
  service: Service | undefined,
  findings: Findings,
): void {
  const { ruler, clientIds, siteIds, penalties, weights, goal } = question;
  if (!service && !penalties) return;
  if (question.handling || question.inbound) {
    checkCheapestCharged(question, searchOpen, client, service, findings);
    return;
  }
  const maxDistance = reachOf(question, client);
  const isWeighed = goal.travel === 'summed' && penalties && weights[client] > 0;
  const worthwhile = isWeighed ? (penalties[client] / weights[client]) * (1 - TOLERANCE) : Infinity;
  const distance = service?.distance ?? Math.min(maxDistance, worthwhile, Number.MAX_VALUE);
  let nearest = { site: -1, distance: distance - 2 * ruler.doubt(distance) };
  searchOpen(client, distance, (site, found) => {
    if (found < nearest.distance) nearest = { site, distance: found };
  });
  if (nearest.site < 0) return;
  const is = service ? `served by "${siteIds[service.site]}" at ${distance}` : 'unserved';
  findings.add(
    'clients with a nearer site',
    `Client "${clientIds[client]}" is ${is}, but "${siteIds[nearest.site]}" is open at ${nearest.distance}.`,
  );
}

/** Where sites charge, the cheapest need not be the nearest. */
function checkCheapestCharged(
  question: Question,
  searchOpen: Search,
  client: number,
  service: Service | undefined,
  findings: Findings,
): void {
  const { ruler, clientIds, siteIds, penalties, weights } = question;
  const paid = service
    ? costAt(question, client, service.site, service.distance)
    : (penalties?.[client] ?? 0);
  let cheapest = { site: -1, cost: paid * (1 - TOLERANCE) };
  const radius = Math.min(reachOf(question, client), paid / weights[client] || 0, Number.MAX_VALUE);
  searchOpen(client, radius, (site, distance) => {
    const cost = costAt(question, client, site, distance + 2 * ruler.doubt(distance));
    if (cost < cheapest.cost) cheapest = { site, cost };
  });
  if (cheapest.site < 0) return;
  findings.add(
    'clients with a cheaper site',
    `Client "${clientIds[client]}" costs ${paid}, but would cost ${cheapest.cost} at "${siteIds[cheapest.site]}".`,
  );
}
