// What to do next. Every node reads the same ledgers and the same goal, and so decides alike.
import type { Node, Notes } from '@roundtable/core';
import { bestPlan } from './best-plan.js';
import { iterate } from './iterate.js';
import { proof } from './proof.js';

/** Known to all, like n. */
export interface Goal {
  /** Stop once this gap is proven. */
  readonly gap?: number | undefined;
  /** What the kept sites cost, which every plan and bound includes. */
  readonly sunkCost?: number | undefined;
  /** Every plan's cost is a whole number. */
  readonly isIntegral?: boolean | undefined;
}
type Planner = Node<{ readonly goal: Goal }>;

/** An epoch and a search after it fit between this and 1,000 rounds, the paper's algorithm included. */
const LAST_START = 840;
/** The rounds of that last epoch. */
const LAST_EPOCH = 70;
/** A small run whose gap is wider than this may go on for more rounds, up to so many steps of nodes. */
const OVERTIME = { gap: 1e-3, lastStart: 4840, steps: 2e6 };
/** In such a run, the bound still rises if it has gained this share of the cost in so many epochs. */
const RISE = { share: 1e-4, epochs: 6 };
/** Once so many steps of nodes are spent, a gap this narrow will do unless a narrower was asked for. */
const ENOUGH = [
  { steps: 0, gap: 0 },
  { steps: 3e5, gap: 3e-4 },
  { steps: 2e6, gap: 2e-3 },
];
/** One epoch is enough for a first plan that is worth stopping with. */
const EPOCHS = { beforeFirstSearch: 1, betweenSearches: 2 };
/** An epoch or a search pays if it closes this share of the gap. */
const PAYS = 0.03;
const IDLE_SEARCHES = 8;

function standing(node: Planner): { cost: number; bound: number; gap: number } {
  const { sunkCost = 0, isIntegral } = node.input.goal;
  const cost = node.read(bestPlan).cost + sunkCost;
  const { bound: proven } = node.read(proof).best;
  const bound = (isIntegral ? Math.ceil(proven) : proven) + sunkCost;
  return { cost, bound, gap: cost > 0 ? 1 - bound / cost : 0 };
}

export function progressOf(node: Planner): Notes {
  const { cost, bound, gap } = standing(node);
  const { epoch } = node.read(iterate);
  return { epoch, ...(bound > 0 && { bound }), ...(cost < Infinity && { cost, gap }) };
}

function hasOvertime(node: Planner): boolean {
  const { cost, gap } = standing(node);
  return cost < Infinity && gap > OVERTIME.gap && node.n * node.round < OVERTIME.steps;
}

const lastStart = (node: Planner): number => (hasOvertime(node) ? OVERTIME.lastStart : LAST_START);

function epochPaid(node: Planner): boolean {
  const { best, bounds } = node.read(proof);
  const { cost } = node.read(bestPlan);
  const riseOver = (epochs: number): number => best.bound - (bounds.at(-epochs) ?? 0);
  // Where no prices can close the gap, a small share of it is still worth having.
  const stillRises = hasOvertime(node) && riseOver(RISE.epochs) > RISE.share * cost;
  return riseOver(3) > PAYS * (cost - best.bound) || stillRises || cost === Infinity;
}

export function hasEnough(node: Planner): boolean {
  const { cost, gap } = standing(node);
  if (cost === Infinity) return false;
  const { gap: wanted = 0 } = node.input.goal;
  const allowed = wanted || ENOUGH.findLast(({ steps }) => node.n * node.round >= steps)?.gap;
  // The caller sums in another order, and must still find the gap met.
  return node.isWrappingUp === true || gap <= 0.999 * Math.max(allowed ?? 0, 1e-6);
}

/** After a restart: whether to round the openings now. */
export function wantsPlan(node: Planner): boolean {
  const { epoch } = node.read(iterate);
  const { history } = node.read(bestPlan);
  const due =
    history.length > 1
      ? (history.at(-1)?.epoch ?? 0) + EPOCHS.betweenSearches
      : 1 + EPOCHS.beforeFirstSearch;
  return epoch >= due || node.round > lastStart(node) || node.isWrappingUp === true;
}

/** After a search: whether prices have stalled, so that only another plan can help. */
export const wantsAnotherPlan = (node: Planner): boolean =>
  !epochPaid(node) || node.round > lastStart(node);

/** After a search: whether neither prices nor plans pay any more, or the rounds are spent. */
export function givesUp(node: Planner): boolean {
  const { cost, history } = node.read(bestPlan);
  const before = history.at(-1 - IDLE_SEARCHES)?.cost ?? Infinity;
  const searchesPaid = before - cost > PAYS * (cost - node.read(proof).best.bound);
  return (
    node.round > lastStart(node) + LAST_EPOCH ||
    node.isWrappingUp === true ||
    !(searchesPaid || epochPaid(node))
  );
}
