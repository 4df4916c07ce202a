import type { Objective } from '../question/terms.js';

/** What an objective minimises, said again for the verifier. */
export interface Goal {
  /** What each open site counts, if not its stated cost. */
  readonly perSite?: number;
  readonly travel: 'summed' | 'free' | 'longest';
  /** What a unit of demand counts if it is not served. */
  readonly perUnserved?: number;
}

export const goals: Readonly<Record<Objective, Goal>> = {
  cost: { travel: 'summed' },
  coverage: { perSite: 0, travel: 'free', perUnserved: 1 },
  fewest: { perSite: 1, travel: 'free' },
  worst: { perSite: 0, travel: 'longest' },
};
