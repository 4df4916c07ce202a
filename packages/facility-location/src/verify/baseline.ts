import type { Result } from '../question/answer.js';
import { costOf } from './accounts.js';
import { checkLeast, checkNoneCanMove, isShortOfRoom } from './baseline-capacities.js';
import { checkServices, matchClients, type Rows } from './feasibility.js';
import { Findings } from './findings.js';
import { type Question, reachOf } from './question.js';
import type { Search } from './ruler.js';

/** Recomputes the comparison with today's sites from its own assignments. Returns what it cannot check. */
export function checkBaseline(
  question: Question,
  result: Result,
  rows: Rows,
  all: Findings,
): string[] {
  const { baseline } = result;
  const { siteIds, siteIndexes, clientIds } = question;
  if (!baseline) {
    if (question.baseline)
      all.add('baselines', 'The result has no baseline, but --baseline asks for one.');
    return [];
  }
  const findings = new Findings();
  const expectIds = (what: string, stated: readonly string[], actual: readonly string[]): void => {
    const known = new Set(actual);
    if (stated.length === known.size && stated.every((id) => known.delete(id))) return;
    findings.add(what, `The list "${what}" is not the ${actual.length} ids that it should be.`);
  };
  const today =
    question.baseline ?? new Set(baseline.open.flatMap((id) => siteIndexes.get(id) ?? []));
  const before = new Set([...today].map((site) => siteIds[site]));
  const after = new Set(result.open);
  expectIds('open', baseline.open, [...before]);
  expectIds(
    'opens',
    baseline.opens,
    result.open.filter((id) => !before.has(id)),
  );
  expectIds(
    'closes',
    baseline.closes,
    [...before].filter((id) => !after.has(id)),
  );

  const lifted = {
    ...question,
    maxDistance: Infinity,
    reaches: undefined,
    capacities: undefined,
    floors: undefined,
    levels: [],
    coverTimes: 1,
  };
  // Without a cost, the unserved are those that have no route, at whatever price.
  const endless = question.demands.map(() => Infinity);
  const asked = baseline.isFeasible ? question : lifted;
  const held = baseline.cost === null ? { ...lifted, penalties: endless } : asked;
  const own = matchClients(held, baseline, findings);
  const services = checkServices(held, today, own, findings);
  const { value, doubt } = costOf(held, today, services);
  const searchToday = question.ruler.among([...today]);
  const unproven: string[] = [];
  if (baseline.cost === null) {
    if (baseline.isFeasible)
      findings.add('terms', 'It is said to meet the terms, but some clients have no route.');
  } else if (!baseline.isFeasible) {
    const faults = new Findings();
    checkServices(question, today, own, faults);
    if (faults.sentences.length === 0) {
      findings.add('terms', 'It is said to miss the terms, but its assignments meet them.');
    }
    // Without capacities no other assignment could do better than the nearest sites.
    const isTooFar =
      !question.capacities ||
      (!question.penalties &&
        services.some(({ client }) => !hasSiteInReach(question, searchToday, client)));
    if (
      !isTooFar &&
      !baseline.isUndecided &&
      !isShortOfRoom(question, today, baseline.shortOfRoom ?? clientIds)
    ) {
      if (baseline.shortOfRoom)
        findings.add('terms', 'The clients that are said to be short of room have enough.');
      else
        unproven.push(
          "Today's sites are said to miss the terms, but nothing proves that no assignment fits.",
        );
    }
  } else if (question.capacities) {
    if (baseline.certainSaving !== undefined && !baseline.isCut)
      checkNoneCanMove(question, today, services, findings);
    unproven.push(...checkLeast(question, result, baseline, today, doubt, findings));
  }
  if (baseline.cost !== null) {
    findings.compare('totals', 'The cost', baseline.cost, value, doubt);
    const saving = baseline.saving ?? Number.NaN;
    findings.compare('totals', 'The saving', saving, baseline.cost - result.cost);
  } else if (baseline.unserved.length === 0 || question.penalties || baseline.saving !== null) {
    findings.add('totals', 'The cost is missing, though it has one.');
  }
  const sitesOf = (of: Rows, client: number): string =>
    JSON.stringify(of.own[client].map(({ site }) => site).sort());
  const moved = clientIds.filter((_, client) => sitesOf(own, client) !== sitesOf(rows, client));
  expectIds('moved', baseline.moved, moved);
  for (const sentence of findings.sentences) all.add(sentence, `In the baseline: ${sentence}`);
  return unproven;
}

function hasSiteInReach(question: Question, search: Search, client: number): boolean {
  let hasOne = false;
  search(client, reachOf(question, client), () => {
    hasOne = true;
  });
  return hasOne;
}
