import type { Assignment, Result } from '../result/result.js';
import type { Findings } from './findings.js';
import type { Question } from './question.js';

/** An assignment that names a real client and an open site, at the verifier's distance. */
export interface Service {
  readonly client: number;
  readonly site: number;
  readonly distance: number;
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
      findings.add('forbidden sites open', `Site "${id}" is open, but --forbid names it.`);
    }
    open.add(site);
  }
  for (const site of kept) {
    if (open.has(site)) continue;
    findings.add('kept sites closed', `Site "${siteIds[site]}" is closed, but --keep names it.`);
  }
  if (count !== undefined && open.size !== count) {
    findings.add('counts', `--open asks for ${count}, but the result opens ${open.size}.`);
  }
  return open;
}

/** For each client of the problem, its place among the assignments and prices, or -1. */
export function matchClients(question: Question, result: Result, findings: Findings): Int32Array {
  const indexes = new Map(question.clientIds.map((id, client) => [id, client]));
  const places = new Int32Array(indexes.size).fill(-1);
  for (const [place, { client: id }] of result.assignments.entries()) {
    const client = indexes.get(id);
    if (client === undefined) {
      findings.add('unknown clients', `"${id}" is served, but is not a client of the problem.`);
    } else if (places[client] >= 0) {
      findings.add('repeated clients', `Client "${id}" is assigned twice.`);
    } else {
      places[client] = place;
    }
  }
  for (const [client, id] of question.clientIds.entries()) {
    if (places[client] < 0) findings.add('clients not served', `Client "${id}" is not served.`);
  }
  return places;
}

/** Checks that each client is served by its nearest open site. `assignments` goes by client. */
export function checkServices(
  question: Question,
  open: ReadonlySet<number>,
  assignments: readonly (Assignment | undefined)[],
  findings: Findings,
): Service[] {
  const { ruler, siteIds, siteIndexes, maxDistance } = question;
  const searchOpen = ruler.among([...open]);
  return assignments.flatMap((assignment, client) => {
    if (!assignment) return [];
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
      const sentence = `${served} at ${distance}, beyond --max-distance ${Number(maxDistance.toPrecision(10))}.`;
      findings.add('clients too far away', sentence);
    }
    let nearest = { site, distance: distance - 2 * doubt };
    searchOpen(client, distance, (other, found) => {
      if (found < nearest.distance) nearest = { site: other, distance: found };
    });
    if (nearest.site !== site) {
      findings.add(
        'clients with a nearer site',
        `${served} at ${distance}, but "${siteIds[nearest.site]}" is open at ${nearest.distance}.`,
      );
    }
    return [{ client, site, distance }];
  });
}
