// The planners' questions, sweeps and baselines, with results read and built by hand.
import {
  type Baseline,
  type Certificate,
  type Coverage,
  type Objective,
  type Result,
  type SolveOptions,
  type StepName,
  type Sweep,
  type SweepOptions,
  solve,
  sweep,
  type Terms,
} from '@roundtable/facility-location';
import { type Verdict, type VerifyOptions, verify } from '@roundtable/facility-location/verify';
import type { Problem } from '@roundtable/metrics';
import { renderSweep, type SweepReportOptions } from '@roundtable/viewer';

const nouns: Record<Objective, string> = { cost: '€', coverage: '', fewest: 'sites', worst: 'km' };
const order: Record<StepName, number> = {
  protocol: 0,
  repair: 1,
  distributed: 2,
  'local-search': 3,
  lagrangian: 4,
  exact: 5,
};
const axes: Record<Sweep['over'], string> = { open: 'sites', openingCost: 'cost of a site' };
const readers: Record<Result['format'], string> = { 1: 'first', 2: 'second' };

interface Study extends Terms {
  readonly name: string;
}

export function reachOf(study: Study): number {
  return study.maxDistance ?? Infinity;
}

export const terms: Terms = {
  objective: 'cost',
  openingCost: 3,
  costPerDistance: undefined,
  open: 2,
  keep: ['A'] as const,
  forbid: [],
  maxDistance: 20,
  capacitated: true,
  capacity: 6,
  split: true,
  unservedCost: 20,
  baseline: ['A', 'F'],
};

export const today: Baseline = {
  open: ['A'],
  cost: null,
  saving: null,
  isFeasible: false,
  opens: [],
  closes: [],
  moved: [],
  assignments: [{ client: 'A', site: 'A', distance: 0, share: 1 }],
  unserved: [],
};
export const covered: Coverage = { total: 2, covered: 1 };
export const certificate: Certificate = { prices: [], bound: 0, restsOnHighs: false };
export const verdict: Verdict = {
  isValid: true,
  failures: [],
  cost: 0,
  lowerBound: 0,
  restsOnHighs: false,
};

export async function describe(problem: Problem, wrapUp: AbortSignal): Promise<string[]> {
  const lines: string[] = [];
  const options: SolveOptions = {
    ...terms,
    refine: 'full',
    gap: 0.01,
    timeLimit: 3,
    exact: false,
    wrapUp,
    onPlan: (resultSoFar) => lines.push(`${resultSoFar().cost}`),
  };
  const result = await solve(problem, options);
  const strictly: VerifyOptions = { ...terms, strict: true };
  const saving: number | null | undefined = result.baseline?.saving;
  return [
    ...lines,
    `${result.cost} ${nouns[result.objective ?? 'cost']} ${readers[result.format]} ${saving}`,
    ...result.steps.map(({ step }) => `${order[step]}`),
    ...verify(problem, result, strictly).failures,
  ];
}

export async function curve(problem: Problem): Promise<string> {
  const options: SweepOptions = { ...terms, open: [1, 2, 3] };
  const found = await sweep(problem, options);
  const page: SweepReportOptions = { title: axes[found.over], problem, sweep: found };
  return renderSweep(page);
}
