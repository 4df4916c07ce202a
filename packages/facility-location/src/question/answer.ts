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
  /** 2 with another objective, `split`, `unservedCost` or a rule of a network, which a reader of 1 would misread. */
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
  /** With those rules: what the sites charge for handling, and what supplying them costs. */
  readonly handlingCost?: number;
  readonly inboundCost?: number;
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
  /** How the plan stands to each limit on its sites, each service level and the least loads. */
  readonly rules?: readonly RuleSummary[];
  /** In the order of `open`. */
  readonly sites: readonly SiteSummary[];
  /** The paper's algorithm, before any refinement. */
  readonly protocol: ProtocolSummary;
  /** Where each step left the cost and the bound, in the order they ran. */
  readonly steps: readonly StepSummary[];
  /** The best cost and bound each time one of them improved, thinned to a few hundred points. */
  readonly convergence: readonly Progress[];
  readonly certificate: Certificate;
  /** Of all distances, if the problem names one. */
  readonly unit?: string;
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

export interface RuleSummary {
  /** The key of its term, such as `atMost` or `service`. */
  readonly rule: string;
  /** Which one, of a rule that has several. */
  readonly group?: string;
  readonly within?: number;
  /** What the rule asks for, and what the plan has. Of least loads: at the site with least to spare. */
  readonly limit: number;
  readonly value: number;
  readonly binds: boolean;
  /** From its multiplier, and no proof: about what easing the limit by one unit would save. */
  readonly saving?: number;
}

/** In units of demand. */
export interface Coverage {
  readonly total: number;
  readonly covered: number;
  /** For the objective `coverage`. Proven: no plan covers more. */
  readonly atMost?: number;
}

/** Today's sites under the same terms, except those that limit the set of sites. */
export interface Baseline {
  /** In the order of the problem's sites, as `opens` and `closes` are. */
  readonly open: readonly string[];
  /** The same quantity as the result's. Null if some client has no route to any of these sites. */
  readonly cost: number | null;
  /** This cost less the result's. */
  readonly saving: number | null;
  /**
   * False without an assignment that keeps to reach, capacities and the other rules. Every client then
   * counts at its nearest site, and a warning says why. Unless `isUndecided`, there is no such one.
   */
  readonly isFeasible: boolean;
  readonly isUndecided?: true;
  /** The proof that the capacities do not suffice: clients that outweigh all sites they can use. */
  readonly shortOfRoom?: readonly string[];
  /** With capacities. Proven by `prices`, one for each client of the problem: no assignment costs less. */
  readonly lowerBound?: number;
  readonly prices?: readonly number[];
  readonly multipliers?: Multipliers;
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

/** A sweep over a rule. Its format is 2, since a reader of 1 would take the values for another term's. */
export interface RuleSweep extends Omit<Sweep, 'format' | 'over'> {
  readonly format: 2;
  readonly over: 'budget' | 'service';
  /** With `service`: the distance of the level whose shares are the values. */
  readonly within?: number;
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
  /** With capacities or least loads: what its clients take. */
  readonly load?: number;
  /** With capacities, unless this site has no limit. */
  readonly capacity?: number;
  /** These come with their rules. */
  readonly minLoad?: number;
  readonly group?: string;
  readonly handlingCost?: number;
  readonly inboundCost?: number;
  readonly supplier?: string;
  readonly supplierDistance?: number;
  /** With `anywhere`: where it stands, and the id of the nearest place of the problem. */
  readonly x?: number;
  readonly y?: number;
  readonly lat?: number;
  readonly lon?: number;
  readonly near?: string;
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

/** What the rules add to costs in the bound. One that is absent is 0. */
export interface Multipliers {
  /** Added to every opening cost. It is negative where the least number of sites binds. */
  readonly count?: number;
  /** The same for the sites of each group, in the order in which the sites first name them. */
  readonly groups?: readonly number[];
  /** The share of its stated cost that is added to a site which is not kept. */
  readonly budget?: number;
  /** By level: what a unit of demand pays more beyond that level's distance. */
  readonly service?: readonly number[];
  /** By site: what it pays for each unit of load, to fill its least load. */
  readonly minLoad?: readonly number[];
}

export interface Certificate {
  /**
   * A dual price per client: those of `assignments`, each once, then those of `unserved`. For `worst`
   * they prove that it takes more sites to bring every client closer than `bound`.
   */
  readonly prices: readonly number[];
  readonly multipliers?: Multipliers;
  /** What the prices prove alone. Where `lowerBound` is higher, the rest is HiGHS's word. */
  readonly bound: number;
  readonly restsOnHighs: boolean;
  /** Beside that: HiGHS left a gap, and the rest is that the solver tried every set of sites. */
  readonly restsOnEnumeration?: true;
}
