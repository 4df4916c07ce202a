import { checkProblem, type Problem } from '@roundtable/metrics';
import { exactStep } from './exact/exact.js';
import { surveyHosts } from './fleet/survey.js';
import { type CostModel, modelOf } from './model/model.js';
import { warningsFor } from './model/warnings.js';
import { checkOptions, type SolveOptions } from './options.js';
import { guessSurcharge, roughPlan } from './plans/rough.js';
import { buildResult, StepLog } from './result/build.js';
import type { Result } from './result/result.js';
import { distributedStep } from './steps/distributed.js';
import { engineOn } from './steps/engine.js';
import { lagrangianStep } from './steps/lagrangian.js';
import { localSearchStep } from './steps/local-search.js';
import { protocolStep } from './steps/protocol.js';
import { repairStep } from './steps/repair.js';
import { type Question, Solve, type Step } from './steps/step.js';

/** These run on the engine, and need no distances in this process. */
const ON_THE_ENGINE: readonly Step<CostModel>[] = [protocolStep, distributedStep];
const IN_THE_CALLER: readonly Step[] = [repairStep, localSearchStep, lagrangianStep, exactStep];

/**
 * Chooses the sites to open: the paper's protocol, then refinement, then the certificate. Throws
 * InputError, InfeasibleError or NoSolutionError for the problem's sake, and RunError for the run's.
 */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  const startedAt = performance.now();
  checkOptions(options);
  checkProblem(problem);
  const model = modelOf(problem, options);
  return runSteps([...ON_THE_ENGINE, ...IN_THE_CALLER], {
    ...{ model, options, startedAt },
    refine: options.refine ?? 'full',
    engine: engineOn(model, options),
    surcharge: guessSurcharge(model),
    roughPlan: () => roughPlan(model),
    warnings: warningsFor(model),
  });
}

/** Solves on hosts that were each started with a `holdingOf` their own rows. */
export async function solvePrivateRows(options: SolveOptions): Promise<Result> {
  const startedAt = performance.now();
  checkOptions(options);
  const refine = options.refine ?? 'distributed';
  return runSteps(ON_THE_ENGINE, { ...(await surveyHosts(options)), options, refine, startedAt });
}

async function runSteps<Known extends CostModel>(
  steps: readonly Step<Known>[],
  question: Question<Known>,
): Promise<Result> {
  const solving = new Solve(question);
  const log = new StepLog(question.startedAt);
  solving.onPlan = () => question.options.onPlan?.(() => buildResult(solving, log));
  for (const step of steps) {
    if (!step.isNeeded(solving)) continue;
    solving.best.step = step.name;
    solving.remarks = {};
    await step.run(solving);
    log.add({ ...solving.best.progress, ...solving.remarks });
  }
  return buildResult(solving, log);
}
