/** Loads of 0.1 and 0.2 fit into 0.3: a sum may miss its limit by this share. Proofs grant it too. */
const TOLERANCE = 1e-10;

/** The greatest sum that keeps to an upper limit, and the least that reaches a lower one. */
export const tolerated = (limit: number): number => limit * (1 + TOLERANCE);
export const sufficient = (floor: number): number => floor * (1 - TOLERANCE);

/** The part of the tolerance that a method may use. The rest is for the check, which sums afresh. */
export const sliver = (limit: number): number => (limit * TOLERANCE) / 100;

export const usable = (limit: number): number => limit + sliver(limit);
