// Functions and not members of `Node`, so that a node of the user's own making stays a `Node`.
import { quoted, requireGivenCount } from '../support/checks.js';
import type { Common, Node } from './node.js';

type Sleeper = Pick<Node, 'round' | 'sleep'>;

/** One condition for each round, so that a host tests it once for all who wait for that round. */
const alarms = new Map<number, Common<boolean>>();

/** Sleeps until `node.round` reaches `round`, or until mail comes. With `Infinity`, only mail wakes. */
export function sleepUntil(node: Sleeper, round: number): void {
  if (typeof round !== 'number' || Number.isNaN(round)) {
    throw new TypeError(`sleepUntil takes a node and the number of a round, not ${quoted(round)}.`);
  }
  if (round === Infinity) {
    node.sleep();
    return;
  }
  const due = Math.ceil(round);
  const alarm: Common<boolean> = alarms.get(due) ?? ((board) => board.round >= due);
  alarms.set(due, alarm);
  node.sleep(alarm);
}

/** Takes its next step `rounds` rounds from now, or sooner if mail comes. */
export function sleepFor(node: Sleeper, rounds: number): void {
  if (rounds !== Infinity) requireGivenCount('The rounds of sleepFor', rounds);
  sleepUntil(node, node.round + rounds);
}
