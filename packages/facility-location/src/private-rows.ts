// The paper's own setting: each host holds its own nodes' rows, and nobody holds the matrix.
import { InputError } from '@roundtable/metrics';
import type { FacilityOutput } from '@roundtable/protocols';
import { runLocalSearch, runnerFor, runPaper } from './engine.js';
import { NoSolutionError } from './errors.js';
import { type Label, roughPlan } from './holding.js';
import type { Parties, Tariff } from './model.js';
import { checkOptions, OPTIMAL_GAP, type SolveOptions, type Terms } from './options.js';
import { Outcome } from './outcome.js';
import { outOfReach } from './reach.js';
import type { Result } from './result.js';
import { applyTerms, checkTerms } from './site-terms.js';
import { surchargeFrom } from './starting-surcharge.js';
import { stopSignal } from './stop.js';
import { ASYMMETRIC, UNCHECKED, unreachable } from './warnings.js';

/** What the caller knows of the problem once the nodes have described themselves. */
interface Survey {
  readonly parties: Parties;
  readonly tariff: Tariff;
  readonly surcharge: number;
  readonly warnings: string[];
}

/** Solves on hosts that were each started with a `holdingOf` their own rows. */
export async function solvePrivateRows(options: SolveOptions): Promise<Result> {
  const startedAt = performance.now();
  const { refine = 'distributed', gap = 0 } = options;
  const { openingCost, costPerDistance, open, keep, forbid, maxDistance } = options;
  checkOptions(options);
  checkRequest(options);
  const terms: Terms = { openingCost, costPerDistance, open, keep, forbid, maxDistance };
  const runner = runnerFor({ terms }, undefined, options);
  // With K, the surcharge depends on what the nodes report, so a first run only asks for that.
  const quietly = { ...options, onRound: undefined, onTrace: undefined };
  const asked = open && (await runPaper(runnerFor({ terms }, undefined, quietly), {}, quietly));
  const early = asked ? surveyOf(asked.outputs, terms) : undefined;
  const run = await runPaper(runner, { surcharge: early?.surcharge }, options);
  const { parties, tariff, surcharge, warnings } = early ?? surveyOf(run.outputs, terms);
  const outcome = new Outcome(parties, tariff, { ...run, surcharge, startedAt });
  outcome.warnings.push(...warnings);

  const { best, firstPlan } = outcome;
  if (refine === 'none' || best.gap <= Math.max(gap, OPTIMAL_GAP)) {
    return outcome.result(firstPlan, false);
  }
  const stop = best.open ? stopSignal(options, startedAt, run.outputs.length) : options.signal;
  const plan = await runLocalSearch(runner, outcome, tariff.sitesWanted, stop);
  if (!best.open) {
    throw new NoSolutionError(
      `No plan with --open ${open} was found that serves every client, though one may exist. ` +
        'Raise --open.',
    );
  }
  return outcome.result(plan ?? firstPlan, stop?.aborted === true);
}

function checkRequest({ refine, exact, open, transport = 'memory:' }: SolveOptions): void {
  if (refine === 'full' || exact || (refine === 'none' && open !== undefined)) {
    throw new InputError(
      'With private rows no process has the matrix, which --refine full, --exact, and --open with ' +
        '--refine none all need. Use --refine distributed.',
    );
  }
  if (/^(memory|worker):/i.test(`${transport}`)) {
    throw new InputError(
      'Private rows are held by hosts in other processes. Give a nats:// transport that they serve.',
    );
  }
}

/** Throws what `solve` would have thrown before its run. */
function surveyOf(outputs: readonly FacilityOutput[], terms: Terms): Survey {
  const labels = outputs.map(({ label }) => label as Label);
  const ids = labels.map(({ id }) => id);
  const demands = Float64Array.from(labels, ({ demand }) => demand);
  const sites = { ids, costs: costsOf(labels, terms) };
  checkTerms(ids, terms);
  const siteTerms = applyTerms(sites, terms);
  const stranded = ids.filter((_, rank) => outputs[rank].site < 0);
  if (stranded.length > 0) throw outOfReach(stranded, terms);

  const { costPerDistance = 1, open = 0 } = terms;
  const weights = demands.map((demand) => demand * costPerDistance);
  const isIntegral =
    labels.every(({ isWhole }) => isWhole) &&
    [...weights, ...siteTerms.openingCosts].every(Number.isInteger);
  const roughCost = labels.reduce((sum, label, at) => sum + weights[at] * label.roughDistance, 0);
  const missing = labels.reduce((sum, label) => sum + label.missing, 0);
  const isAsymmetric = outputs.some((output) => output.isAsymmetric);
  return {
    parties: { clients: { ids, demands }, sites },
    tariff: { ...siteTerms, weights, isIntegral, sitesWanted: open },
    surcharge: open && surchargeFrom(siteTerms.costs, roughPlan(ids, terms), roughCost),
    warnings: [
      ...(missing > 0 ? [unreachable(missing)] : []),
      ...(isAsymmetric ? [ASYMMETRIC] : []),
      ...(missing === 0 && !isAsymmetric ? [UNCHECKED] : []),
    ],
  };
}

function costsOf(labels: readonly Label[], { openingCost }: Terms): Float64Array | undefined {
  const priced = labels.filter(({ cost }) => cost !== undefined).length;
  if (priced === labels.length) return Float64Array.from(labels, ({ cost = 0 }) => cost);
  if (priced === 0 || openingCost !== undefined) return undefined;
  throw new InputError(
    'Only some hosts have a cost column. Give it to all, or give --opening-cost.',
  );
}
