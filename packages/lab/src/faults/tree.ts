import type { Trace } from '@roundtable/core';
import { type Branch, type Limits, openingsAfter } from './openings.js';
import { anyOf, type Random } from './sampling.js';
import type { Schedule } from './schedules.js';
import type { Trial } from './trials.js';

/** Of this many leads, the least followed is taken. More would starve the older ones. */
const CANDIDATES = 4;
/** Over all the branches that are kept, which bounds the memory. Others are run again if need be. */
const MOST_OPENINGS = 1_000_000;
/** Fixes the order of a fault's fields in a key. */
const FIELDS = ['kind', 'round', 'node', 'to', 'reaches', 'duration'];

const keyOf = (seed: number, schedule: Schedule): string =>
  JSON.stringify([seed, schedule], FIELDS);

/**
 * The schedules that have passed. A lead is one whose run came to a situation that no run had been
 * in before. As in a coverage-guided fuzzer, a failure is often one fault away from such a run.
 */
export class Tree {
  private readonly branches = new Map<string, Branch>();
  private readonly situations = new Set<string>();
  private readonly leads: { readonly branch: Branch; followed: number }[] = [];
  private openings = 0;

  constructor(private readonly limits: Limits) {}

  add({ seed, schedule, trace }: Trial): Branch {
    const branch = { seed, schedule, openings: openingsAfter(schedule, trace, this.limits) };
    if (this.openings > MOST_OPENINGS) return branch;
    this.openings += branch.openings.length;
    this.branches.set(keyOf(seed, schedule), branch);
    // A run that can take no further fault must not use up a situation.
    if (branch.openings.length === 0) return branch;
    const known = this.situations.size;
    for (const situation of situationsIn(trace)) this.situations.add(situation);
    if (this.situations.size > known) this.leads.push({ branch, followed: 0 });
    return branch;
  }

  find(seed: number, schedule: Schedule): Branch | undefined {
    return this.branches.get(keyOf(seed, schedule));
  }

  lead(random: Random): Branch {
    const candidates = Array.from({ length: CANDIDATES }, () => anyOf(this.leads, random));
    const [lead] = candidates.sort((a, b) => a.followed - b.followed);
    lead.followed++;
    return lead.branch;
  }
}

/** For each round, how many nodes are in each state, and how many messages of each kind they send. */
function situationsIn({ states, rounds }: Trace): string[] {
  return rounds.map(({ population, traffic, restarted = [] }) => {
    const present = population.flatMap((count, at) => (count ? `${count} ${states[at]}` : []));
    return JSON.stringify([present.sort(), traffic, restarted.length]);
  });
}
