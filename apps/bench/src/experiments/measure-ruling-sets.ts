import type { Notes } from '@roundtable/core';
import { sweep, type Trial } from '@roundtable/lab';
import { type RulingSetName, rulingSets } from '@roundtable/protocols';
import { type FamilyName, families, type Input } from './families.js';
import type { Scale } from './scale.js';

/** One call of Algorithm 3 by Algorithm 4. Outside the loops, `stage` or `phase` is a word. */
export interface Gathered {
  readonly stage: Notes[string];
  readonly phase: Notes[string];
  edges: number;
}

interface Counts {
  readonly rulingSet: RulingSetName;
  readonly rounds: number;
  readonly messages: number;
  /** Empty for every ruling set but Algorithm 4. */
  readonly gathers: readonly Gathered[];
}

export type RulingSetTrial = Trial<FamilyName> & Counts;

export const rulingSetNames = Object.keys(rulingSets) as RulingSetName[];

export const measureRulingSets = (scale: Scale): Promise<RulingSetTrial[]> =>
  sweep({
    ...scale.rulingSets,
    families,
    async measure(input, { family, seed }) {
      // The degree bands are built to exercise Algorithm 4's loops, so they compare nothing.
      const names: RulingSetName[] = family === 'degree-bands' ? ['super-fast'] : rulingSetNames;
      const counts: Counts[] = [];
      for (const name of names) counts.push(await count(input, name, seed));
      return counts;
    },
  });

async function count(input: Input, name: RulingSetName, seed: number): Promise<Counts> {
  const gathers: Gathered[] = [];
  const { rounds, messages } = await input(rulingSets[name], {
    seed,
    onRound({ notes: { stage, phase, gatheredEdges } }) {
      if (name !== 'super-fast') return;
      // A gather with no members reports no edges, so each starts at 0.
      if (stage !== undefined) gathers.push({ stage, phase, edges: 0 });
      if (gatheredEdges !== undefined) gathers[gathers.length - 1].edges = Number(gatheredEdges);
    },
  });
  return { rulingSet: name, rounds, messages, gathers };
}
