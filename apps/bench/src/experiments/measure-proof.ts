import { solve } from '@roundtable/facility-location';
import { sweep, type Trial } from '@roundtable/lab';
import { type ProblemFamily, problemFamilies } from './families.js';
import type { Scale } from './scale.js';

interface Proof {
  /** Of all the protocols of the solve together. */
  readonly rounds: number;
  /** Each gap that the nodes noted, with the rounds played so far. */
  readonly gaps: readonly (readonly [round: number, gap: number])[];
  readonly finalGap: number;
}

export type ProofTrial = Trial<ProblemFamily> & Proof;

export const measureProof = ({ proof }: Scale): Promise<ProofTrial[]> =>
  sweep({
    ...proof,
    families: problemFamilies,
    async measure(problem, { seed }): Promise<Proof> {
      const gaps: [number, number][] = [];
      let rounds = 0;
      const { gap: finalGap } = await solve(problem, {
        refine: 'distributed',
        seed,
        onRound({ notes: { gap } }) {
          rounds++;
          if (typeof gap === 'number' && gap !== gaps.at(-1)?.[1]) gaps.push([rounds, gap]);
        },
      });
      return { rounds, gaps, finalGap };
    },
  });
