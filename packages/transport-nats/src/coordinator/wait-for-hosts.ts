import { RunError } from '@roundtable/core';
import { filter, map, type Observable, throwError, timeout } from 'rxjs';
import type { Broker } from '../connection/broker.js';
import { milliseconds } from '../time.js';
import { type MemberNews, type Members, PATIENCE_TURNS } from './members.js';
import { type Placement, place } from './placement.js';

/** Long enough for a host that has just died to count as gone. */
const SETTLING_TURNS = PATIENCE_TURNS + 2;

/** Emits as soon as the hosts that answer can be seated, or fails and says what is missing. */
export function waitForHosts(
  broker: Broker,
  members: Members,
  news: Observable<MemberNews>,
  n: number | undefined,
): Observable<Placement> {
  const { address, deadline, fleet, hosts } = broker.settings;
  let problems: readonly string[] = [];
  let lastHope = 0;

  const review = (): Placement | undefined => {
    const outcome = place(members.present(), n, hosts);
    if ('boundaries' in outcome) return outcome;
    problems = outcome.problems;
    if (!outcome.isFinal) lastHope = members.turn;
    if (members.turn - lastHope <= SETTLING_TURNS) return undefined;
    throw new RunError('transport', `The hosts do not fit together: ${problems.join(' ')}`);
  };

  const overdue = (): RunError => {
    if (problems.length === 0) problems = ['No host answered.'];
    const where = `${address}${fleet === 'default' ? '' : `, fleet "${fleet}"`}`;
    const reason = broker.online.value
      ? `${problems.join(' ')} Start what is missing on ${where}, or raise the deadline.`
      : `the broker at ${address} went away.`;
    return new RunError(
      'deadline',
      `The run did not get its hosts within ${deadline} s: ${reason}`,
    );
  };

  return news.pipe(
    // Holders are judged a whole turn at a time, so that an overlap is seen whoever answers first.
    filter((kind) => n !== undefined || kind === 'turn'),
    map(review),
    filter((table) => table !== undefined),
    timeout({ first: milliseconds(deadline), with: () => throwError(overdue) }),
  );
}
