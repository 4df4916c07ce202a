import { resolveTransport } from '@roundtable/core';
import { checkProblem, InputError, type Problem } from '@roundtable/metrics';
import { transportFor } from '#platform';
import { surveyHosts } from './fleet/survey.js';
import { likelyMost, Permits } from './model/limits.js';
import { withReachesListed } from './model/listed-pairs.js';
import { type CostModel, hasRules, type Model, modelOf } from './model/model.js';
import { planFor } from './model/plan.js';
import { guessSurcharge, roughPlan } from './model/rough.js';
import { paperProblemFor } from './model/stand-ins.js';
import { warningsFor } from './model/warnings.js';
import type { Result } from './question/answer.js';
import { checkOptions, type SolveOptions, unsupportedBy } from './question/options.js';
import { NO_LIMITS } from './question/site-limits.js';
import type { WithUnits } from './question/terms.js';
import { inOwnUnit } from './question/units.js';
import { buildResult, StepLog } from './result/build.js';
import { type Answer, answerAnywhere } from './solve-anywhere.js';
import { serveToday, type Today } from './steps/baseline.js';
import { capacityStep, fitStep } from './steps/capacities.js';
import { distributedStep } from './steps/distributed.js';
import { engineOn } from './steps/engine.js';
import { exactStep } from './steps/exact.js';
import { lagrangianStep } from './steps/lagrangian.js';
import { firstLevel, onEveryLevel, onFirstLevel, onLevel } from './steps/levels.js';
import { localSearchStep } from './steps/local-search.js';
import { protocolStep } from './steps/protocol.js';
import { repairStep } from './steps/repair.js';
import { permitStep, ruledSearchStep } from './steps/rules.js';
import { shortenStep } from './steps/shorten.js';
import { Solve, type Step, type WarmStart } from './steps/step.js';
import { radiusBoundStep, radiusStep } from './steps/worst.js';

/** These run on the engine, and need no distances in this process. */
const ON_THE_ENGINE: readonly Step<CostModel>[] = [protocolStep, distributedStep];
/** Each knows which models need it. */
const WITH_DISTANCES: readonly Step[] = [
  onFirstLevel(protocolStep),
  distributedStep,
  onLevel(repairStep),
  permitStep,
  onLevel(fitStep),
  onLevel(localSearchStep),
  ruledSearchStep,
  radiusStep,
  onEveryLevel(lagrangianStep, [repairStep]),
  radiusBoundStep,
  onEveryLevel(capacityStep, [fitStep]),
  exactStep,
  shortenStep,
];

/**
 * Chooses the sites to open: the paper's protocol, then refinement, then the certificate. Throws
 * InputError, InfeasibleError or NoSolutionError for the problem's sake, and RunError for the run's.
 */
export async function solve(
  problem: Problem,
  given: WithUnits<SolveOptions> = {},
): Promise<Result> {
  const startedAt = performance.now();
  const options = inOwnUnit<SolveOptions>(problem, given);
  checkOptions(options, problem);
  checkProblem(problem);
  return (await answer(problem, options, startedAt)).result;
}

/** One solve of checked input. A `sibling` is the model of an earlier one of the same problem. */
export function answer(
  problem: Problem,
  options: SolveOptions,
  startedAt: number,
  warmStart?: WarmStart,
  sibling?: Model,
): Promise<Answer> {
  const atCandidates = (own: Problem, terms: SolveOptions): Promise<Answer> =>
    answerModel(modelOf(own, terms, sibling), terms, startedAt, warmStart);
  return options.anywhere
    ? answerAnywhere(problem, options, startedAt, atCandidates)
    : atCandidates(problem, options);
}

async function answerModel(
  asked: Model,
  options: SolveOptions,
  startedAt: number,
  warmStart?: WarmStart,
): Promise<Answer> {
  const model = options.refine === 'distributed' ? withReachesListed(asked) : asked;
  const plain = paperProblemFor(model);
  // The protocol knows no rules, and aims for about as many sites as they would let open.
  const sitesWanted = model.sitesWanted || (hasRules(model) ? likelyMost(model) : 0);
  const level = firstLevel(
    hasRules(model) ? { ...plain, sitesWanted } : model,
    options,
    warmStart?.start.open,
  );
  const nodes = level?.modelFor(plain) ?? plain;
  const { n } = nodes.space;
  const chosen = transportFor(n, options.transport ?? options.defaultTransport?.(n));
  // The relaxation follows the protocol at once, and would otherwise compile all its code again.
  const kept =
    chosen && options.refine === 'distributed'
      ? (await resolveTransport(chosen)).keepHosts?.()
      : undefined;
  const solving = new Solve({
    model,
    plain,
    level,
    options,
    startedAt,
    warmStart,
    refine: options.refine ?? 'full',
    engine: engineOn(nodes, { ...options, transport: kept?.transport ?? chosen }),
    surcharge: warmStart?.start.surcharge ?? guessSurcharge({ ...nodes, sitesWanted }),
    roughPlan: () => roughPlan({ ...plain, penalties: model.penalties }),
    warnings: warningsFor(asked),
  });
  const today =
    options.baseline && (await serveToday(solving, options.baseline, solving.stop.halfway()));
  const log = await runSteps(WITH_DISTANCES, solving, startedAt).finally(kept?.release);
  if (solving.refine === 'full') polish(solving, today);
  return { result: buildResult(solving, log, today), solving };
}

/** Takes today's sites if they beat the search, and closes the sites that nobody uses. */
function polish({ model, best }: Solve, today: Today | undefined): void {
  const { kept, costs, sitesWanted } = model;
  if (today?.isFeasible) {
    const open = new Set(today.plan.open);
    const isPermitted =
      kept.every((site) => open.has(site)) &&
      today.plan.open.every((site) => costs[site] < Infinity);
    if (isPermitted) best.offerPlan(today.plan);
  }
  // Under an upper limit, a site that nobody uses had better stay closed even if it is free.
  const { limits = model.stated.limits } = model;
  if (!best.open || (sitesWanted && !limits) || model.coverTimes) return;
  const plan = best.plan ?? planFor(model, best.open);
  const isNeeded = new Set([...plan.sites, ...kept]);
  const permits = new Permits(limits ?? NO_LIMITS, plan.open);
  const open = plan.open.filter((site) => {
    const stays = isNeeded.has(site) || (costs[site] === 0 && !limits) || !permits.allows(-1, site);
    if (!stays) permits.move(-1, site);
    return stays;
  });
  best.offerEqual({ ...plan, open });
}

/** Solves on hosts that were each started with a `holdingOf` their own rows. */
export async function solvePrivateRows(given: WithUnits<SolveOptions>): Promise<Result> {
  const startedAt = performance.now();
  const options = inOwnUnit<SolveOptions>(undefined, given);
  const unsupported = unsupportedBy('private-rows', options);
  if (unsupported) {
    throw new InputError(
      `Private rows do not support ${unsupported}, which needs the distances in one process. Drop ` +
        'it, or solve from a file.',
    );
  }
  checkOptions(options);
  const refine = options.refine ?? 'distributed';
  const solving = new Solve({ ...(await surveyHosts(options)), options, refine, startedAt });
  return buildResult(solving, await runSteps(ON_THE_ENGINE, solving, startedAt));
}

async function runSteps<Known extends CostModel>(
  steps: readonly Step<Known>[],
  solving: Solve<Known>,
  startedAt: number,
): Promise<StepLog> {
  const log = new StepLog(startedAt);
  solving.onPlan = () => solving.options.onPlan?.(() => buildResult(solving, log));
  for (const step of steps) {
    if (!step.isNeeded(solving)) continue;
    solving.best.step = step.name;
    solving.remarks = {};
    await step.run(solving);
    log.add({ ...solving.best.progress, ...solving.remarks });
  }
  return log;
}
