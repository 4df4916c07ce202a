import { RunError } from '@roundtable/core';
import { filter, map, type Observable, throwError, timeout } from 'rxjs';
import type { Broker } from './broker.js';
import { PATIENCE_TURNS, type Roster, type RosterNews } from './roster.js';
import { seat, type Table } from './seating.js';
import { milliseconds } from './time.js';

/** Long enough for a host that has just died to drop off the roster. */
const SETTLING_TURNS = PATIENCE_TURNS + 2;

/** Emits as soon as the hosts that answer can be seated, or fails and says what is missing. */
export function gatherHosts(
  broker: Broker,
  roster: Roster,
  news: Observable<RosterNews>,
  n: number | undefined,
): Observable<Table> {
  const { address, deadline, fleet, hosts } = broker.settings;
  let problems: readonly string[] = [];
  let lastHope = 0;

  const review = (): Table | undefined => {
    const outcome = seat(roster.present(), n, hosts);
    if ('boundaries' in outcome) return outcome;
    problems = outcome.problems;
    if (!outcome.isFinal) lastHope = roster.turn;
    if (roster.turn - lastHope <= SETTLING_TURNS) return undefined;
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
