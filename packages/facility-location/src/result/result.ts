/** A plan with its proof. As JSON it is the stored result format. */
export interface Result {
  readonly format: 1;
  readonly cost: number;
  readonly openingCost: number;
  readonly connectionCost: number;
  /** Proven: no solution costs less. */
  readonly lowerBound: number;
  /** (cost - lowerBound) / cost, and 0 when the cost is 0. */
  readonly gap: number;
  /** `optimal` when the gap is within 1e-6; `time-limit` when time or a signal cut the search. */
  readonly status: 'optimal' | 'feasible' | 'time-limit';
  /** In the order of the problem's sites. */
  readonly open: readonly string[];
  /** In the order of the problem's clients. */
  readonly assignments: readonly Assignment[];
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
}

export interface ProtocolSummary {
  readonly rulingSet: string;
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
  /** A dual price per client, in the order of `assignments`. */
  readonly prices: readonly number[];
  /** What the prices prove alone. Where `lowerBound` is higher, the rest is HiGHS's word. */
  readonly bound: number;
  readonly restsOnHighs: boolean;
}
