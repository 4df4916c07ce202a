import { NoSolutionError } from '../errors.js';
import { type CostModel, hasDistances } from '../model/model.js';
import { costOf, inRealDistances, planFor } from '../model/plan.js';
import {
  type Coverage,
  gapOf,
  OPTIMAL_GAP,
  type Progress,
  type Result,
  type SiteSummary,
  type StepSummary,
} from '../question/answer.js';
import type { Today } from '../steps/baseline.js';
import type { Solve } from '../steps/step.js';
import { compare } from './baseline.js';
import { assignmentsOf, summariseSites, unservedOf } from './rows.js';
import { multipliersOf, rulesOf } from './rules.js';

const MAX_CONVERGENCE_POINTS = 300;

/** Where each step left the cost and the bound, and how long it took. */
export class StepLog {
  readonly steps: StepSummary[] = [];
  private readonly seconds: Record<string, number> = {};
  private lapStart: number;

  constructor(private readonly startedAt: number) {
    this.lapStart = startedAt;
  }

  add(step: StepSummary): void {
    const now = performance.now();
    this.steps.push(step);
    this.seconds[step.step] = (this.seconds[step.step] ?? 0) + (now - this.lapStart) / 1000;
    this.lapStart = now;
  }

  get timing(): Result['timing'] {
    return { ...this.seconds, total: (performance.now() - this.startedAt) / 1000 };
  }
}

export function buildResult(solve: Solve<CostModel>, log: StepLog, today?: Today): Result {
  const { model, best, protocol } = solve;
  const found = best.plan ?? (best.open && hasDistances(model) && planFor(model, best.open));
  if (!found || !protocol) throw noPlan(solve);
  const plan = hasDistances(model) ? inRealDistances(model, found) : found;
  const { stated, penalties, capacity } = model;
  // Format 1 knows only the default objective, and a result leaves that one unnamed.
  const objective = solve.options.objective === 'cost' ? undefined : solve.options.objective;
  const { cost } = costOf(model, found);
  const { openingCost, connectionCost, unservedCost } = costOf(stated, plan);
  const unserved = unservedOf(model, plan);
  const isUnserved = new Set(unserved);
  const served = [...model.clientIds.keys()].filter((client) => !isUnserved.has(client));
  const sites = summariseSites({ ...model, ...stated }, plan);
  const sumOf = (key: 'handlingCost' | 'inboundCost'): number =>
    sites.reduce((sum, site) => sum + (site[key] ?? 0), 0);
  const multipliers = multipliersOf(model, best);
  const rules = rulesOf(model, solve.options, found, multipliers);
  const isRuled = multipliers || stated.tariff || stated.reaches;
  const lowerBound = best.bound;
  const gap = gapOf(cost, lowerBound);
  const wasCut =
    log.steps.some(({ isCut }) => isCut) ||
    (solve.refine !== 'none' && solve.stop.signal.aborted && !solve.isDone());
  const unproven = wasCut ? 'time-limit' : 'feasible';
  return {
    format: objective || penalties || capacity?.isSplit || isRuled ? 2 : 1,
    ...(objective && { objective }),
    cost,
    openingCost,
    connectionCost,
    ...(stated.penalties && { unservedCost }),
    ...(stated.tariff?.handling && { handlingCost: sumOf('handlingCost') }),
    ...(stated.tariff?.inbound && { inboundCost: sumOf('inboundCost') }),
    lowerBound,
    gap,
    status: gap <= OPTIMAL_GAP ? 'optimal' : unproven,
    open: Array.from(plan.open, (site) => model.siteIds[site]),
    assignments: assignmentsOf(model, plan),
    ...(penalties && {
      unserved: unserved.map((client) => model.clientIds[client]),
      coverage: coverageOf(model, sites, lowerBound),
    }),
    sites,
    ...(today && { baseline: compare(model, found, today) }),
    ...(rules.length > 0 && { rules }),
    protocol,
    steps: [...log.steps],
    convergence: thinned(best.history),
    certificate: {
      prices: [...served, ...unserved].map((client) => best.prices[client]),
      ...(multipliers && { multipliers }),
      bound: best.priceBound,
      restsOnHighs: lowerBound > best.priceBound,
      ...(solve.restsOnEnumeration && { restsOnEnumeration: true }),
    },
    ...(model.unit && { unit: model.unit }),
    warnings: solve.warnings,
    timing: log.timing,
  };
}

function noPlan({ model, options, stop }: Solve<CostModel>): NoSolutionError {
  const { sitesWanted, capacity } = model;
  if (!capacity) {
    return new NoSolutionError(
      `No plan with --open ${sitesWanted} was found that serves every client, though one may ` +
        'exist. Raise --open.',
    );
  }
  const remedies = [
    stop.signal.aborted && 'give the search more time',
    !options.exact && 'settle it with --exact',
    options.open !== undefined && !capacity.floors && 'raise --open',
    model.stated.limits && 'loosen the limits on sites',
    !capacity.isSplit && 'allow --split',
  ].filter(Boolean);
  const [aim, first] = capacity.floors
    ? ["keeps every site's load within its limits", 'Lower the least loads']
    : ['fits every client into the capacities', 'Raise the capacities'];
  return new NoSolutionError(
    `No plan was found that ${aim}, though one may exist. ${first}${remedies.map((remedy) => `, or ${remedy}`).join('')}.`,
  );
}

function coverageOf(model: CostModel, sites: readonly SiteSummary[], bound: number): Coverage {
  const total = model.demands.reduce((sum, demand) => sum + demand, 0);
  const covered = sites.reduce((sum, { demand }) => sum + demand, 0);
  return { total, covered, ...(model.travel === 'free' && { atMost: total - bound }) };
}

export function thinned(history: readonly Progress[]): Progress[] {
  const stride = Math.ceil(history.length / MAX_CONVERGENCE_POINTS);
  return history.filter((_, at) => at % stride === 0 || at === history.length - 1);
}
