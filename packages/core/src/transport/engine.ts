// Hosts and their coordinator may be of different releases. So each states what its engine does.
import type { Plan } from './transport.js';

/** By feature, the revision of how it is played. */
export type Revisions = Readonly<Record<string, number>>;

/** Every optional part of a plan is a feature, so that a new one cannot go unstated. */
type Feature = Exclude<keyof Plan, 'seed' | 'bandwidth' | 'needs'>;

/**
 * Raise a revision whenever a run that uses the feature would give other outputs, counts or frames.
 * `rounds` stands for all that every run uses: stepping, sleep, calls, `until` and random numbers.
 */
export const ENGINE: Revisions = {
  rounds: 1,
  audit: 1,
  trace: 1,
  network: 1,
  adversary: 1,
  alterations: 1,
  endsWhenQuiet: 1,
  faults: 1,
} satisfies Record<'rounds' | Feature, number>;

/** The features that a plan uses, as this release plays them. */
export function needsOf(plan: Plan): Revisions {
  const isUsed = (feature: string): boolean =>
    feature === 'rounds' || Boolean(Reflect.get(plan, feature));
  return Object.fromEntries(Object.entries(ENGINE).filter(([feature]) => isUsed(feature)));
}

/** Why a host with this engine would not give the plan's answer, as the rest of a sentence about it. */
export function unmetNeed({ needs = {} }: Plan, engine: Revisions): string | undefined {
  for (const [feature, needed] of Object.entries(needs)) {
    const stated = engine[feature] ?? 0;
    if (stated === needed) continue;
    const age = stated < needed ? 'old' : 'new';
    const has = stated ? `revision ${stated}` : 'none';
    return `is too ${age} for this run, which needs revision ${needed} of "${feature}" where it has ${has}`;
  }
  return undefined;
}
