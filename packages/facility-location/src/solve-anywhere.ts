// Free sites: an ordinary solve with a candidate at every client, and then the search over all positions.
import { InputError, type PointDistances, type Problem } from '@roundtable/metrics';
import { FreeBest } from './anywhere/best.js';
import { Field } from './anywhere/field.js';
import { closeFreeGap, type FreeSearch, prove, settle } from './anywhere/search.js';
import { type Position, positionAt } from './anywhere/surface.js';
import { FEW_POINTS } from './model/cells.js';
import { OPTIMAL_GAP, type Result } from './question/answer.js';
import type { SolveOptions } from './question/options.js';
import { checkedCostsUnder } from './question/rules/index.js';
import { type FreeOutcome, freeResult } from './result/anywhere.js';
import type { Solve } from './steps/step.js';
import { Stop } from './steps/stop.js';
import { perform, type Work } from './work.js';

/** Among many clients, by default: the gap that is enough. */
const GAP_AMONG_MANY = 3e-3;
/** The share of the time limit, and of the progress reports, for the solve at the clients. */
const START_SHARE = 0.5;

export interface Answer {
  readonly result: Result;
  readonly solving: Solve;
}

/** `answerAt` solves an ordinary problem. The solve that comes back is the one at the clients. */
export async function answerAnywhere(
  problem: Problem,
  options: SolveOptions,
  startedAt: number,
  answerAt: (problem: Problem, options: SolveOptions) => Promise<Answer>,
): Promise<Answer> {
  const { refine = 'full', timeLimit, baseline, onPlan, onProgress, onReplay } = options;
  const other = options.exact ? '--exact' : refine !== 'full' && `--refine ${refine}`;
  if (other) throw new InputError(`--anywhere does not work with ${other}. Drop one of them.`);
  const { kept, openingCosts } = checkedCostsUnder(problem, options);
  const terms = { ...options, openingCost: openingCosts[0] };
  const stop = new Stop(options, startedAt, problem.clients.ids.length);
  const { standIn, keep, ranks } = atTheClients(problem, kept);
  const freeIn = ({ open }: Result): Position[] =>
    positionsOf(standIn, new Set(open), new Set(keep));
  const unproven = { proof: { prices: new Float64Array(0), bound: 0 }, history: [] };
  const isMany = problem.clients.ids.length >= FEW_POINTS;
  const aim = Math.max(options.gap ?? (isMany ? GAP_AMONG_MANY : 0), OPTIMAL_GAP);

  const { result: start, solving } = await answerAt(standIn, {
    ...terms,
    anywhere: false,
    baseline: undefined,
    keep,
    timeLimit: timeLimit && START_SHARE * timeLimit,
    onProgress: (progress, share) =>
      onProgress?.({ ...progress, lowerBound: 0 }, START_SHARE * share),
    onPlan:
      onPlan &&
      ((soFar) =>
        onPlan(() => {
          const result = soFar();
          return freeResult(problem, terms, result, { ...unproven, free: freeIn(result) });
        })),
    onReplay:
      onReplay &&
      ((trace, cells) =>
        onReplay(trace, ranks && cells ? cells.map((rank) => ranks[rank]) : (cells ?? ranks))),
  });

  const begunAt = performance.now();
  const best = new FreeBest(new Field(solving.model), { free: freeIn(start), cost: start.cost });
  const budget = solving.budget.part();
  const search = { best, aim, insists: options.gap !== undefined, budget, random: solving.random };
  const outcome = (): FreeOutcome => ({
    free: best.plan.free,
    proof: best.proof,
    history: best.history,
    seconds: (performance.now() - begunAt) / 1000,
  });
  const report = (): void => {
    const progress = {
      step: 'lagrangian',
      cost: best.plan.cost,
      lowerBound: best.proof.bound,
    } as const;
    onProgress?.(progress, START_SHARE + (1 - START_SHARE) * budget.spent);
    onPlan?.(() => freeResult(problem, terms, start, outcome()));
  };
  const today = baseline && todaysFreeSites(problem, options);
  const from = solving.best.priceBound > 0 ? solving.best : solving.start;
  // A first bound is worth the moment of grace after the time limit.
  const hasFinished =
    (await perform(begin(search, from, today), stop.late, report)) &&
    (best.gap <= aim || (await perform(closeFreeGap(search, from), stop.signal, report)));
  // The start can only warn of a plan that was cut short, and a finished search has replaced that.
  const warnings = hasFinished ? [] : start.warnings;
  const ended = { ...outcome(), isCut: !hasFinished };
  return { result: freeResult(problem, terms, { ...start, warnings }, ended), solving };
}

/** Takes the plan and the prices of sites at the clients as far as they go, and today's sites too. */
function* begin(
  search: FreeSearch,
  { prices, surcharge }: { prices: Float64Array; surcharge: number },
  today: readonly Position[] | undefined,
): Work {
  const { best, aim } = search;
  const budget = Math.max(0, best.field.openingCost + surcharge);
  if (today) yield* settle(search, today);
  if (best.gap > aim) yield* prove(best, prices, budget, best.gap, aim);
  if (best.gap > OPTIMAL_GAP) yield* settle(search, best.plan.free);
}

/**
 * The problem with a site at every client. Kept sites that stand apart join as clients without
 * demand, and `ranks` then has the real rank of each place.
 */
function atTheClients(
  { clients, sites, distances, unit }: Problem,
  kept: readonly number[],
): { standIn: Problem; keep: string[]; ranks?: number[] } {
  const points = distances as PointDistances;
  const apart = points.sites ? kept : [];
  const count = clients.ids.length;
  const ids = Array.from({ length: count + apart.length }, (_, place) => `${place}`);
  const demands = new Float64Array(ids.length);
  demands.set(clients.demands);
  const coordinates = new Float64Array(2 * ids.length);
  coordinates.set(points.clients);
  coordinates.set(
    apart.flatMap((site) => positionAt(points.sites ?? points.clients, site)),
    2 * count,
  );
  const standIn = {
    clients: { ids, demands },
    sites: { ids },
    distances: { ...points, clients: coordinates, sites: undefined },
    unit,
  };
  if (!points.sites) return { standIn, keep: kept.map((site) => ids[site]) };
  const ranks = [...clients.ids.map((_, client) => sites.ids.length + client), ...apart];
  return { standIn, keep: ids.slice(count), ranks };
}

/** Those of today's sites that are not kept, if today's sites are a plan that the terms permit. */
function todaysFreeSites(
  problem: Problem,
  { baseline, keep = [], open }: SolveOptions,
): Position[] | undefined {
  const today = new Set(baseline);
  const isPermitted = keep.every((id) => today.has(id)) && today.size === (open ?? today.size);
  return isPermitted ? positionsOf(problem, today, new Set(keep)) : undefined;
}

function positionsOf(
  { sites, distances }: Problem,
  chosen: ReadonlySet<string>,
  except: ReadonlySet<string>,
): Position[] {
  const points = distances as PointDistances;
  return [...sites.ids.keys()]
    .filter((site) => chosen.has(sites.ids[site]) && !except.has(sites.ids[site]))
    .map((site) => positionAt(points.sites ?? points.clients, site));
}
