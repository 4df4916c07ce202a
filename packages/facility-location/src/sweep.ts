import { checkProblem, InputError, type Problem } from '@roundtable/metrics';
import { InfeasibleError, NoSolutionError } from './errors.js';
import { modelOf } from './model/model.js';
import type { Result, Sweep } from './question/answer.js';
import { objectiveOf } from './question/objectives/index.js';
import { checkOptions, type SolveOptions } from './question/options.js';
import type { WithUnits } from './question/terms.js';
import { inOwnUnit } from './question/units.js';
import { answer } from './solve.js';
import type { Solve, WarmStart } from './steps/step.js';

/** As for `solve`, with a list for one of these two. `timeLimit` is for all the values together. */
export interface SweepOptions extends Omit<SolveOptions, 'open' | 'openingCost'> {
  readonly open?: number | readonly number[] | undefined;
  readonly openingCost?: number | readonly number[] | undefined;
}

/** An answer is a better start than the protocol's while the number of sites is within this factor. */
const NEAR = 2.5;

/** Solves for each value of `open` or `openingCost`, each from the plan and prices of the last. */
export async function sweep(problem: Problem, given: WithUnits<SweepOptions>): Promise<Sweep> {
  const startedAt = performance.now();
  const options = inOwnUnit<SweepOptions>(problem, given);
  const { over, values } = sweptIn(options);
  const optionsAt = (value: number) => ({ ...options, [over]: value }) as SolveOptions;
  for (const value of values) checkOptions(optionsAt(value));
  checkProblem(problem);

  const results = new Map<number, Result>();
  const failures = new Map<number, Error>();
  const { timeLimit = Infinity, signal, wrapUp, onProgress } = options;
  // From many sites to few: the last sites to be closed are easier to choose than the next to open.
  const order = [...new Set(values)].sort((a, b) => (over === 'open' ? b - a : a - b));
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
      const model = modelOf(problem, own, last?.solving.model);
      // In the plane, the number of sites goes as the opening cost to the power of -2/3.
      const ratio = last ? value / last.value : 1;
      const growth = over === 'open' ? ratio : ratio ** (-2 / 3);
      const warmStart = last && warmStartFrom(last.solving, growth);
      const { result, solving } = await answer(model, own, now, warmStart);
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
    format: 1,
    over,
    values: values.filter((value) => results.has(value)),
    results: values.flatMap((value) => results.get(value) ?? []),
    skipped: values.flatMap((value) => {
      const failure = failures.get(value);
      return failure ? { value, reason: failure.message } : [];
    }),
  };
}

function sweptIn({ open, openingCost, objective }: SweepOptions): Pick<Sweep, 'over' | 'values'> {
  const over = Array.isArray(open) ? 'open' : 'openingCost';
  const values = over === 'open' ? open : openingCost;
  if (
    !Array.isArray(values) ||
    values.length === 0 ||
    (over === 'open' && Array.isArray(openingCost))
  ) {
    throw new InputError(
      'A sweep needs several values for one of --open and --opening-cost, such as --open 1..20.',
    );
  }
  // An unknown objective is left for the check of the options to name.
  if (objectiveOf({ objective })?.ignores.includes(over)) {
    throw new InputError(
      `--objective ${objective} does not weigh opening costs, so there is nothing to sweep over.`,
    );
  }
  return { over, values };
}

/** `growth` is the factor by which the number of sites is expected to change. */
function warmStartFrom(solving: Solve, growth: number): WarmStart | undefined {
  const { best, start, protocol, model, refine } = solving;
  const isNear = growth <= NEAR && growth >= 1 / NEAR;
  if (!isNear || !protocol || !best.open?.length || refine !== 'full') return undefined;
  const isPriced = model.travel === 'summed' && best.priceBound > 0;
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
