// The paper's own setting: each host holds its own nodes' rows, and nobody holds the matrix.
import { createHash } from 'node:crypto';
import { InputError, type PrivateRows } from '@roundtable/metrics';
import type { FacilityInstance } from '@roundtable/protocols';
import { runLocalSearch, runnerFor, runPaper } from './engine.js';
import { NoSolutionError } from './errors.js';
import { outOfReach } from './model.js';
import { checkOptions, OPTIMAL_GAP, type SolveOptions, type Terms } from './options.js';
import { Outcome } from './outcome.js';
import type { Result } from './result.js';
import { applyTerms, checkTerms } from './site-terms.js';
import { stopSignal } from './stop.js';
import { ASYMMETRIC, unreachable } from './warnings.js';

/** What a node tells the caller about itself, since a result names and counts these. */
interface Label {
  readonly id: string;
  readonly demand: number;
  readonly cost: number | undefined;
  readonly missing: number;
  readonly isWhole: boolean;
}

/** A host's share of the nodes, in the form that the NATS transport's `serve` takes. */
export interface RowHolding {
  readonly n: number;
  readonly first: number;
  readonly count: number;
  readonly digest: string;
  instance(shipped: unknown): FacilityInstance;
}

export function holdingOf(rows: PrivateRows): RowHolding {
  const { first, values, demands } = rows;
  const [n, count] = [rows.ids.length, demands.length];
  const ids = rows.ids.slice(first, first + count);
  const labels = ids.map((id, at): Label => {
    const row = values.subarray(at * n, (at + 1) * n);
    const missing = row.filter((distance) => distance === Infinity).length;
    const isWhole = row.every((distance) => Math.floor(distance) === distance);
    return { id, demand: demands[at], cost: rows.costs?.[at], missing, isWhole };
  });
  return {
    n,
    first,
    count,
    digest: createHash('sha256').update(JSON.stringify(rows.ids)).digest('hex'),
    instance(shipped) {
      const { terms, ...search }: { terms: Terms } = Object(shipped);
      checkOptions(terms);
      // A missing cost is the caller's to report, once the labels show it.
      const { costs, kept } = applyTerms(
        { ids, costs: rows.costs ?? new Float64Array(count) },
        terms,
      );
      return {
        ...search,
        distances: { kind: 'rows', n, first, values },
        demands: demands.map((demand) => demand * (terms.costPerDistance ?? 1)),
        costs,
        kept: kept.map((site) => first + site),
        maxDistance: terms.maxDistance,
        labels,
      };
    },
  };
}

/** Solves on hosts that were each started with a `holdingOf` their own rows. */
export async function solvePrivateRows(options: SolveOptions): Promise<Result> {
  const startedAt = performance.now();
  const {
    refine = 'distributed',
    gap = 0,
    openingCost,
    costPerDistance = 1,
    open,
    keep,
    forbid,
    maxDistance,
  } = options;
  checkOptions(options);
  if (refine === 'full' || options.exact || (refine === 'none' && open !== undefined)) {
    throw new InputError(
      'With private rows no process has the matrix, which --refine full, --exact, and --open with ' +
        '--refine none all need. Use --refine distributed.',
    );
  }
  const terms: Terms = { openingCost, costPerDistance, open, keep, forbid, maxDistance };
  const runner = runnerFor({ terms }, undefined, options);
  const run = await runPaper(runner, {}, options);

  const labels = run.outputs.map(({ label }) => label as Label);
  const ids = labels.map(({ id }) => id);
  const demands = Float64Array.from(labels, ({ demand }) => demand);
  const hasCosts = labels.every(({ cost }) => cost !== undefined);
  if (!hasCosts && openingCost === undefined && labels.some(({ cost }) => cost !== undefined)) {
    throw new InputError(
      'Only some hosts have a cost column. Give it to all, or give --opening-cost.',
    );
  }
  const sites = {
    ids,
    costs: hasCosts ? Float64Array.from(labels, ({ cost = 0 }) => cost) : undefined,
  };
  checkTerms(ids, terms);
  const siteTerms = applyTerms(sites, terms);
  const stranded = ids.filter((_, rank) => run.outputs[rank].site < 0);
  if (stranded.length > 0) throw outOfReach(stranded, terms);

  const weights = demands.map((demand) => demand * costPerDistance);
  const isIntegral =
    labels.every(({ isWhole }) => isWhole) &&
    [...weights, ...siteTerms.openingCosts].every(Number.isInteger);
  const model = { ...siteTerms, weights, isIntegral, sitesWanted: open ?? 0 };
  const outcome = new Outcome({ clients: { ids, demands }, sites }, model, {
    ...run,
    surcharge: 0,
    startedAt,
  });
  const missing = labels.reduce((sum, label) => sum + label.missing, 0);
  if (missing > 0) outcome.warnings.push(unreachable(missing));
  if (run.outputs.some(({ isAsymmetric }) => isAsymmetric)) outcome.warnings.push(ASYMMETRIC);

  const { best, firstPlan } = outcome;
  if (refine === 'none' || best.gap <= Math.max(gap, OPTIMAL_GAP))
    return outcome.result(firstPlan, false);
  const stop = best.open ? stopSignal(options, startedAt, ids.length) : options.signal;
  const plan = await runLocalSearch(runner, outcome, model.sitesWanted, stop);
  if (!best.open) {
    throw new NoSolutionError(
      `No plan with ${open} sites was found that serves every client, though one may exist. Raise --open.`,
    );
  }
  return outcome.result(plan ?? firstPlan, !plan);
}
