import { checkProblem, InputError, type Problem } from '@roundtable/metrics';
import { InfeasibleError, NoSolutionError } from './errors.js';
import { hasRules } from './model/model.js';
import type { Result, RuleSweep, Sweep } from './question/answer.js';
import { objectiveOf } from './question/objectives/index.js';
import { checkOptions, type SolveOptions } from './question/options.js';
import type { Terms, WithUnits } from './question/terms.js';
import { inOwnUnit } from './question/units.js';
import { answer } from './solve.js';
import type { Solve, WarmStart } from './steps/step.js';

/** As for `solve`, with a list for one of these two. `timeLimit` is for all the values together. */
export interface SweepOptions extends Omit<SolveOptions, 'open' | 'openingCost'> {
  readonly open?: number | readonly number[] | undefined;
  readonly openingCost?: number | readonly number[] | undefined;
}

/** The same with a list for the budget, or for the share of one service level. */
export type RuleSweepOptions = Omit<WithUnits<SolveOptions>, 'budget' | 'service'> &
  (
    | { readonly budget: readonly number[]; readonly service?: WithUnits<Terms>['service'] }
    | { readonly budget?: number | undefined; readonly service: readonly SweptLevel[] }
  );

interface SweptLevel {
  readonly share: number | readonly number[];
  readonly within: number | string;
}

type AnySweep = Sweep | RuleSweep;

/** A term that has several values. */
interface Swept {
  readonly head: Pick<Sweep, 'format' | 'over'> | Pick<RuleSweep, 'format' | 'over' | 'within'>;
  readonly values: readonly number[];
  readonly descends: boolean;
  optionsAt(value: number): SolveOptions;
  /** The factor by which the number of sites changes with a factor on the value. */
  growth(ratio: number): number;
}

/** An answer is a better start than the protocol's while the number of sites is within this factor. */
const NEAR = 2.5;

/** Solves for each value of the one term that has several, each from the plan and prices of the last. */
export function sweep(problem: Problem, given: RuleSweepOptions): Promise<RuleSweep>;
export function sweep(problem: Problem, given: WithUnits<SweepOptions>): Promise<Sweep>;
export async function sweep(
  problem: Problem,
  given: WithUnits<SweepOptions> | RuleSweepOptions,
): Promise<AnySweep> {
  const startedAt = performance.now();
  const options = inOwnUnit<SolveOptions>(problem, given as WithUnits<SolveOptions>);
  const { head, values, descends, optionsAt, growth } = sweptIn(options);
  for (const value of values) checkOptions(optionsAt(value), problem);
  checkProblem(problem);

  const results = new Map<number, Result>();
  const failures = new Map<number, Error>();
  const { timeLimit = Infinity, signal, wrapUp, onProgress } = options;
  const order = [...new Set(values)].sort((a, b) => (descends ? b - a : a - b));
  let last: { value: number; solving: Solve } | undefined;
  for (const [at, value] of order.entries()) {
    const now = performance.now();
    const left = Math.max(0, timeLimit - (now - startedAt) / 1000);
    if (last && (left === 0 || signal?.aborted || wrapUp?.aborted)) {
      failures.set(value, new NoSolutionError('The sweep was stopped before this value.'));
      continue;
    }
    const own: SolveOptions = {
      ...optionsAt(value),
      // The first value has the protocol to run, and nothing to start from.
      timeLimit: left * Math.min(1, (last ? 1 : 3) / (order.length - at)),
      onProgress: (progress, share) => onProgress?.(progress, (at + share) / order.length),
    };
    try {
      const warmStart = last && warmStartFrom(last.solving, growth(value / last.value));
      const { result, solving } = await answer(problem, own, now, warmStart, last?.solving.model);
      results.set(value, result);
      last = { value, solving };
    } catch (error) {
      const hasNoPlan = error instanceof InfeasibleError || error instanceof NoSolutionError;
      if (!(error instanceof Error && (hasNoPlan || (last && signal?.aborted)))) throw error;
      failures.set(value, error);
    }
  }
  if (results.size === 0) throw failures.get(order[0]);
  return {
    ...head,
    values: values.filter((value) => results.has(value)),
    results: values.flatMap((value) => results.get(value) ?? []),
    skipped: values.flatMap((value) => {
      const failure = failures.get(value);
      return failure ? { value, reason: failure.message } : [];
    }),
  };
}

function sweptIn(options: SolveOptions): Swept {
  const { objective, service, budget } = options;
  const levels = Array.isArray(service) ? service : [];
  const candidates: (Omit<Swept, 'values'> & { values: unknown })[] = [
    ...(['open', 'openingCost'] as const).map((over) => ({
      head: { format: 1, over } as const,
      values: options[over],
      // From many sites to few: the last sites to be closed are easier to choose than the next to open.
      descends: over === 'open',
      optionsAt: (value: number) => ({ ...options, [over]: value }),
      // In the plane, the number of sites goes as the opening cost to the power of -2/3.
      growth: (ratio: number) => (over === 'open' ? ratio : ratio ** (-2 / 3)),
    })),
    // A rule goes from strict to loose, so that each plan also keeps to the next value.
    {
      head: { format: 2, over: 'budget' },
      values: budget,
      descends: false,
      optionsAt: (value) => ({ ...options, budget: value }),
      growth: () => 1,
    },
    ...levels.map(({ share, within }, at) => ({
      head: { format: 2, over: 'service', within } as const,
      values: share,
      descends: true,
      optionsAt: (value: number) => ({
        ...options,
        service: levels.with(at, { share: value, within }),
      }),
      growth: () => 1,
    })),
  ];
  const [swept, ...others] = candidates.filter(({ values }) => Array.isArray(values));
  if (!Array.isArray(swept?.values) || swept.values.length === 0 || others.length > 0) {
    throw new InputError(
      'A sweep needs several values for one of --open and --opening-cost, such as --open 1..20, or ' +
        'for --budget or the share of one --service.',
    );
  }
  // An unknown objective is left for the check of the options to name.
  if (budget === undefined && objectiveOf({ objective })?.ignores.includes(swept.head.over)) {
    throw new InputError(
      `--objective ${objective} does not weigh opening costs, so there is nothing to sweep over.`,
    );
  }
  return { ...swept, values: swept.values };
}

/** `growth` is the factor by which the number of sites is expected to change. */
function warmStartFrom(solving: Solve, growth: number): WarmStart | undefined {
  const { best, start, protocol, model, refine } = solving;
  const isNear = growth <= NEAR && growth >= 1 / NEAR;
  if (!isNear || !protocol || !best.open?.length || refine !== 'full') return undefined;
  const isPriced = model.travel === 'summed' && best.priceBound > 0 && !hasRules(model);
  const { prices, surcharge } = isPriced ? best : start;
  return {
    protocol,
    start: {
      open: best.open,
      radii: start.radii,
      prices: prices.map((price) => price / Math.sqrt(growth)),
      surcharge: model.sitesWanted ? surcharge / (growth * Math.sqrt(growth)) : 0,
    },
  };
}
