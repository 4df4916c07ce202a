import type { Result } from '../answer.js';
import type { Costs } from '../costs.js';
import type { Terms } from '../terms.js';
import type { Rounding, Style } from './style.js';

/** What is minimised. The bound and HiGHS's formulation follow from the costs that it gives. */
export interface ObjectiveDefinition {
  /** Its name in the studio. */
  readonly label: string;
  /** The terms that must be given, each with what it is to this objective. */
  readonly needs: { readonly [Key in keyof Terms]?: string };
  /** The terms that must not, each with the sentence that refuses it. */
  readonly excludes: { readonly [Key in keyof Terms]?: string };
  /** The terms that may be given, but have no bearing on the plan. */
  readonly ignores: readonly (keyof Terms)[];
  /** What it minimises in the place of the stated costs. */
  recost(stated: Costs): Partial<Costs>;
  word(result: Result, style: Style): Wording;
  /** Ends "One more site would …". Absent where multipliers are not in the units of `cost`. */
  wordSaving?(amount: string): string;
}

export interface Figure {
  readonly label: string;
  readonly value: string;
  readonly detail: string;
}

/** A result in the planner's words, for the command, the report and the studio. */
export interface Wording {
  /** What `cost` measures, in a sentence and at the head of a column. */
  readonly quantity: string;
  readonly heading: string;
  /** Writes a value of that quantity. */
  amount(value: number, rounding?: Rounding): string;
  /** The plan's main figure, and what is proven about it. */
  readonly figures: readonly [Figure, Figure];
  /** A line that says what the plan achieves. */
  readonly outcome: string;
  /** Two sentences for a plan that is not known to be optimal. */
  readonly headline: string;
  readonly proof: string;
  /** These end "It is proven that …": of a lower bound, and of an optimal plan. */
  limit(bound: number): string;
  readonly noneBetter: string;
  /** Where `cost` is what a plan misses of some total: that total. The rest is then shown as a share. */
  readonly total?: number;
  /** What is said of clients without a site, if not "unserved". */
  readonly leftOut?: string;
  /** Ends "The plan …" for a change from today of this size, if not "saves" or "adds". */
  change?(size: string, isWorse: boolean): string;
}

export function meanDistanceOf({ sites }: Result): number {
  const demand = sites.reduce((sum, site) => sum + site.demand, 0);
  const travel = sites.reduce((sum, site) => sum + site.demand * site.meanDistance, 0);
  return demand > 0 ? travel / demand : 0;
}

/** For an objective that ignores most distances, the planner still wants to know them. */
export function withMeanDistance(
  sentence: string,
  result: Result,
  { number, unit }: Style,
): string {
  return `${sentence} The mean distance is ${number(meanDistanceOf(result))}${unit}.`;
}

/** `no single site covers`, or `no 3 sites cover`. */
export function noSites({ open, rules }: Result, { counted }: Style, verb: string): string {
  if (rules) return `no plan within the limits ${verb}s`;
  return open.length === 1
    ? `no single site ${verb}s`
    : `no ${counted(open.length, 'site')} ${verb}`;
}

export const unweighed = (objective: string): string =>
  `--unserved-cost is a cost, which --objective ${objective} does not weigh. Drop one of them.`;
