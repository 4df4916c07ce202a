// The shape of an answer. As JSON, a result and a sweep are stored formats.
import type { Objective } from './terms.js';

/** A gap this small counts as optimal. */
export const OPTIMAL_GAP = 1e-6;

export const gapOf = (cost: number, bound: number): number =>
  cost > 0 ? (cost - bound) / cost : 0;

/** Whether cost and bound agree to the cent, so that "none is better" needs no margin. */
export const isProvenBest = ({ cost, lowerBound }: Pick<Result, 'cost' | 'lowerBound'>): boolean =>
  gapOf(cost, lowerBound) <= 1e-9 && cost - lowerBound < 0.005;

/** What the part of a proof rests on that the prices do not give. */
export const restOfProof = ({ certificate }: Result): string =>
  certificate.restsOnEnumeration ? 'trying every set of sites' : 'HiGHS';

/** A plan with its proof. */
export interface Result {
  /** 2 with another objective, `split` or `unservedCost`, which a reader of 1 would misread. */
  readonly format: 1 | 2;
  /** What `cost` measures. Absent for `cost` itself. */
  readonly objective?: Objective;
  /** The quantity minimised, to which `lowerBound` and `gap` refer. */
  readonly cost: number;
  /** What the plan pays for sites and for travel, whatever the objective. */
  readonly openingCost: number;
  readonly connectionCost: number;
  /** With the term of that name: what the plan pays for all demand that it does not serve. */
  readonly unservedCost?: number;
  /** Proven: no solution costs less. */
  readonly lowerBound: number;
  /** (cost - lowerBound) / cost, and 0 when the cost is 0. */
  readonly gap: number;
  /** `optimal` when the gap is within 1e-6; `time-limit` when time or a signal cut the search. */
  readonly status: 'optimal' | 'feasible' | 'time-limit';
  /** In the order of the problem's sites. */
  readonly open: readonly string[];
  /** In the order of the problem's clients. With `split`, one for each site that a client uses. */
  readonly assignments: readonly Assignment[];
  /** With `unservedCost` or `coverage`: the clients that no site serves. They have no assignment. */
  readonly unserved?: readonly string[];
  /** Present whenever `unserved` is. */
  readonly coverage?: Coverage;
  readonly baseline?: Baseline;
  /** In the order of `open`. */
  readonly sites: readonly SiteSummary[];
  /** The paper's algorithm, before any refinement. */
  readonly protocol: ProtocolSummary;
  /** Where each step left the cost and the bound, in the order they ran. */
  readonly steps: readonly StepSummary[];
  /** The best cost and bound each time one of them improved, thinned to a few hundred points. */
  readonly convergence: readonly Progress[];
  readonly certificate: Certificate;
  readonly warnings: readonly string[];
  /** Seconds. The only part that may differ between runs or transports. */
  readonly timing: Readonly<Record<string, number>>;
}

export interface Assignment {
  readonly client: string;
  readonly site: string;
  readonly distance: number;
  /** With `split`: the part of the client served here. What its shares lack of 1 goes unserved. */
  readonly share?: number;
}

/** In units of demand. */
export interface Coverage {
  readonly total: number;
  readonly covered: number;
  /** For the objective `coverage`. Proven: no plan covers more. */
  readonly atMost?: number;
}

/** Today's sites under the same terms, except `open`, `keep` and `forbid`. */
export interface Baseline {
  /** In the order of the problem's sites, as `opens` and `closes` are. */
  readonly open: readonly string[];
  /** The same quantity as the result's. Null if some client has no route to any of these sites. */
  readonly cost: number | null;
  /** This cost less the result's. */
  readonly saving: number | null;
  /**
   * False without an assignment that keeps to `maxDistance` and the capacities. Every client then
   * counts at its nearest site, and a warning says why. Unless `isUndecided`, there is no such one.
   */
  readonly isFeasible: boolean;
  readonly isUndecided?: true;
  /** The proof that the capacities do not suffice: clients that outweigh all sites they can use. */
  readonly shortOfRoom?: readonly string[];
  /** With capacities. Proven by `prices`, one for each client of the problem: no assignment costs less. */
  readonly lowerBound?: number;
  readonly prices?: readonly number[];
  /** Where `cost` is only the best found, and `saving` may be too high: `lowerBound` less the result's cost. */
  readonly certainSaving?: number;
  /** The time limit or a signal ended the search for today's assignment. */
  readonly isCut?: true;
  /** Sites of the plan that are not among today's, and the other way round. */
  readonly opens: readonly string[];
  readonly closes: readonly string[];
  /** Clients whose sites are not the same as today, with those who gain or lose service. */
  readonly moved: readonly string[];
  readonly assignments: readonly Assignment[];
  readonly unserved: readonly string[];
}

/** One question answered for several values of one term. */
export interface Sweep {
  readonly format: 1;
  readonly over: 'open' | 'openingCost';
  /** The values that have a plan, in the order given. */
  readonly values: readonly number[];
  /** One for each of `values`. */
  readonly results: readonly Result[];
  /** The values that have none, such as too few sites to reach everyone. */
  readonly skipped: readonly { readonly value: number; readonly reason: string }[];
}

export interface SiteSummary {
  readonly id: string;
  readonly clients: number;
  readonly demand: number;
  /** Weighted by demand. */
  readonly meanDistance: number;
  readonly longestDistance: number;
  readonly openingCost: number;
  readonly connectionCost: number;
  /** With capacities: what its clients take. */
  readonly load?: number;
  /** With capacities, unless this site has no limit. */
  readonly capacity?: number;
}

export interface ProtocolSummary {
  readonly rulingSet: string;
  /** How many nodes ran: one for each place, or for each cell of them. Older results lack it. */
  readonly nodes?: number;
  readonly cost: number;
  readonly rounds: number;
  readonly messages: number;
  readonly words: number;
  /** Σ w·α, a lower bound for any costs. */
  readonly alphaBound: number;
  /** Lemma 1's Σ w·r̄ / 6, a lower bound on a metric only. */
  readonly lemmaBound: number;
}

/** `repair` brings the protocol's answer to the number of sites asked for. */
export type StepName =
  'protocol' | 'repair' | 'distributed' | 'local-search' | 'lagrangian' | 'exact';

export interface Progress {
  readonly step: StepName;
  /** Null until a solution meets every constraint. */
  readonly cost: number | null;
  readonly lowerBound: number;
}

export interface StepSummary extends Progress {
  /** Of a step that ran on the engine. */
  readonly rounds?: number;
  readonly messages?: number;
  /** The time limit or a signal ended this step early. */
  readonly isCut?: true;
}

export interface Certificate {
  /**
   * A dual price per client: those of `assignments`, each once, then those of `unserved`. For `worst`
   * they prove that it takes more sites to bring every client closer than `bound`.
   */
  readonly prices: readonly number[];
  /** What the prices prove alone. Where `lowerBound` is higher, the rest is HiGHS's word. */
  readonly bound: number;
  readonly restsOnHighs: boolean;
  /** Beside that: HiGHS left a gap, and the rest is that the solver tried every set of sites. */
  readonly restsOnEnumeration?: true;
}
