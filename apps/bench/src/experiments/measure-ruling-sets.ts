import type { Notes } from '@roundtable/core';
import { type RulingSetName, rulingSets } from '@roundtable/protocols';
import { type FamilyName, families, type Input } from './families.js';
import { type Scale, trialsOf } from './scale.js';

/** One call of Algorithm 3 by Algorithm 4. Outside the loops, `stage` or `phase` is a word. */
export interface Gathered {
  readonly stage: Notes[string];
  readonly phase: Notes[string];
  edges: number;
}

export interface RulingSetTrial {
  readonly family: FamilyName;
  readonly rulingSet: RulingSetName;
  readonly n: number;
  readonly seed: number;
  readonly rounds: number;
  readonly messages: number;
  /** Empty for every ruling set but Algorithm 4. */
  readonly gathers: readonly Gathered[];
}

export const rulingSetNames = Object.keys(rulingSets) as RulingSetName[];

/** The degree bands are built to exercise Algorithm 4's loops, so they compare nothing. */
const CONTESTANTS: readonly (readonly [FamilyName, readonly RulingSetName[]])[] = [
  ['class-graphs', rulingSetNames],
  ['dense', rulingSetNames],
  ['degree-bands', ['super-fast']],
];

export async function* measureRulingSets(scale: Scale): AsyncGenerator<RulingSetTrial> {
  for (const { n, seed } of trialsOf(scale.rulingSets)) {
    for (const [family, names] of CONTESTANTS) {
      const input = families[family].generate(n, seed);
      for (const rulingSet of names) {
        yield { family, rulingSet, n, seed, ...(await count(input, rulingSet, seed)) };
      }
    }
  }
}

async function count(
  input: Input,
  name: RulingSetName,
  seed: number,
): Promise<Pick<RulingSetTrial, 'rounds' | 'messages' | 'gathers'>> {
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
  return { rounds, messages, gathers };
}
