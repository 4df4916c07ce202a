// What solve prints for people.
import type { Result, Step } from '@roundtable/facility-location';
import { isProvenBest, restOfProof } from '@roundtable/facility-location/question';
import { hasSamePoints } from '@roundtable/metrics';
import type { Stated } from '../problem.js';
import { STEP_LABELS } from '../terminal/progress.js';
import {
  counted,
  formatGap,
  formatNumber,
  gapBetween,
  listed,
  table,
} from '../terminal/wording.js';
import {
  describeBaseline,
  describeRules,
  describeService,
  siteNames,
  wordingOf,
} from './figures.js';

/** How the input was understood, so that a wrong guess shows. */
export function describeInput(name: string, { reading, terms, isOpenFromFile }: Stated): string[] {
  const { problem, format, columns } = reading;
  const [clients, sites] = [problem.clients.ids.length, problem.sites.ids.length];
  const size = hasSamePoints(problem.distances)
    ? counted(clients, 'place')
    : `${counted(clients, 'client')} and ${counted(sites, 'candidate site')}`;
  const isOnGlobe =
    problem.distances.kind === 'points' && problem.distances.geometry === 'great-circle';
  const used = Object.entries(columns).map(([role, header]) => `${role} "${header}"`);
  const supply = problem.suppliers
    ? `, with ${counted(problem.suppliers.ids.length, 'supplier')}`
    : '';
  const lines = [`${name}: ${size}${supply} (${format}${isOnGlobe ? ', great-circle km' : ''})`];
  if (used.length > 0) lines.push(`Columns: ${used.join(', ')}`);
  if (isOpenFromFile) {
    lines.push(
      `The file asks for ${counted(terms.open ?? 0, 'site')}; --open or --opening-cost overrides that.`,
    );
  }
  return lines;
}

export function describeResult(result: Result, unit?: string): string[] {
  const open = siteNames(result);
  const { outcome, heading } = wordingOf(result, unit);
  return [
    open.length > 0 ? `Open ${counted(open.length, 'site')}: ${listed(open)}` : 'Open no site.',
    outcome,
    ...verdict(result),
    ...describeRules(result, unit),
    ...describeService(result),
    ...describeBaseline(result),
    '',
    ...table(
      [
        ['After', heading, 'Lower bound', 'Gap', 'Seconds'],
        ...result.steps.map((step) => stepRow(step, result)),
      ],
      [1, 2, 3, 4],
    ),
    ...result.steps.flatMap((step) => traffic(step, result)),
  ];
}

function verdict(result: Result): string[] {
  const { status, gap, cost, lowerBound, certificate, objective } = result;
  const lines = status === 'time-limit' ? ['Stopped early: this is the best plan so far.'] : [];
  const { limit } = wordingOf(result);
  if (status !== 'optimal' && lowerBound === 0) {
    lines.push('How much could still be saved is not known: no bound above zero was proven.');
  } else if (objective) {
    const opening = status === 'optimal' ? 'This plan is optimal: it' : 'It';
    lines.push(`${opening} is proven that ${limit(lowerBound)}.`);
  } else if (status === 'optimal') {
    const margin = isProvenBest(result) ? '' : ', to within one part in a million';
    lines.push(`This plan is optimal: it is proven that none costs less${margin}.`);
  } else {
    lines.push(
      `At most ${formatGap(gap)} could still be saved: it is proven that ${limit(lowerBound)}.`,
    );
  }
  if (certificate.restsOnHighs) {
    const ownGap = formatGap(gapBetween(cost, certificate.bound));
    lines.push(
      `Part of the proof rests on ${restOfProof(result)}. Without it, the proven gap is ${ownGap}.`,
    );
  }
  return lines;
}

function stepRow({ step, cost, lowerBound, isCut }: Step, { timing }: Result): string[] {
  return [
    `${STEP_LABELS[step]}${isCut ? ' (cut short)' : ''}`,
    cost === null ? 'no plan yet' : formatNumber(cost),
    formatNumber(lowerBound, 'down'),
    cost === null ? '' : formatGap(gapBetween(cost, lowerBound)),
    timing[step]?.toFixed(2) ?? '',
  ];
}

function traffic(
  { step, rounds, messages = 0 }: Step,
  { protocol, certificate }: Result,
): string[] {
  if (rounds === undefined) return [];
  const who = step === 'protocol' ? `protocol (${protocol.rulingSet})` : 'distributed search';
  const { nodes = Infinity } = protocol;
  const where =
    nodes < certificate.prices.length ? ` on ${counted(nodes, 'node')}, for cells of points` : '';
  return [
    `The ${who} took ${counted(rounds, 'round')} and ${counted(messages, 'message')}${where}.`,
  ];
}
