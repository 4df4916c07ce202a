import type { Trace } from '@roundtable/core';
import type { Result, RuleSweep, Sweep } from '@roundtable/facility-location';
import type { Problem } from '@roundtable/metrics';
import { type Extras, extrasOf } from './data/extras.js';
import { distanceSuffix, placesData, pointsOf } from './data/places.js';
import { outcomeData, planData } from './data/plan.js';
import { replayData } from './data/replay.js';
import type { PlacesData, PlanData } from './data/types.js';
import { renderDocument } from './document.js';
import { counted } from './format.js';
import { html, type Markup } from './html.js';
import { baselineSection } from './sections/baseline.js';
import { listSection } from './sections/list.js';
import { mapSection } from './sections/map.js';
import { reachSection } from './sections/reach.js';
import { replaySection } from './sections/replay.js';
import { rulesSection } from './sections/rules.js';
import { stepsSection } from './sections/steps.js';
import { summarySection } from './sections/summary.js';
import { sweepSection, wordsOfSweep } from './sections/sweep.js';

interface PlanPageOptions {
  readonly title: string;
  readonly problem: Problem;
  /** Short lines that describe the input and the settings. */
  readonly notes?: readonly string[] | undefined;
  /** Of distances, such as `minutes`. By default `km` between latitudes and longitudes. */
  readonly unit?: string | undefined;
}

export interface ReportOptions extends PlanPageOptions {
  readonly result: Result;
  /** Adds the round-by-round replay of the protocol. */
  readonly trace?: Trace | undefined;
  /** Adds a replay for each of these runs, after that of `trace`. */
  readonly traces?: readonly Trace[] | undefined;
  /** What `onReplay` gave beside the first of these traces. */
  readonly cells?: readonly number[] | undefined;
}

export interface SweepReportOptions<Swept extends Sweep | RuleSweep = Sweep>
  extends PlanPageOptions {
  readonly sweep: Swept;
}

/** Sets down markup that depends on the plan. */
type PerPlan = (render: (result: Result) => Markup) => Markup;

function sectionsOf(problem: Problem, unit: string | undefined, perPlan: PerPlan): Markup {
  const points = pointsOf(problem);
  return html`${[
    perPlan((result) => summarySection(problem, result, unit)),
    perPlan((result) => rulesSection(result, distanceSuffix(problem, unit))),
    perPlan((result) => baselineSection(problem, result, unit)),
    points && mapSection(points, problem.roads),
    listSection('sites', 'Open sites'),
    perPlan((result) => reachSection(problem, result, unit)),
    perPlan(stepsSection),
    listSection('clients', 'Clients'),
  ]}`;
}

/** All that a report says about a plan. The page's script fills the map and the lists. */
export function planSections(problem: Problem, result: Result, unit?: string): Markup {
  return sectionsOf(problem, unit, (render) => render(result));
}

export function planPageData(
  problem: Problem,
  result: Result,
  unit?: string,
  extras: Extras = extrasOf(problem, [result]),
): { readonly plan: PlanData; readonly places: PlacesData | undefined } {
  const points = pointsOf(problem);
  return {
    plan: planData(problem, result, extras, unit),
    places: points && placesData(points, problem.roads, extras.coordinates),
  };
}

/** One self-contained HTML page that shows a plan and its proof. */
export function renderReport(options: ReportOptions): string {
  const { title, problem, result, trace, cells, unit, notes = [] } = options;
  const traces = [...(trace ? [trace] : []), ...(options.traces ?? [])];
  const { plan, places } = planPageData(problem, result, unit);
  const nodes = plan.firstClient + problem.clients.ids.length;
  const cellsOf = (index: number): typeof cells => (index === 0 ? cells : undefined);
  const replays = traces.map((run, at) =>
    replaySection(run, at, traces, cellsOf(at) !== undefined),
  );
  return renderDocument({
    title,
    kind: 'Facility location plan',
    notes,
    sections: [planSections(problem, result, unit), ...replays],
    data: {
      plan,
      places,
      replays: traces.map((run, at) => replayData(run, nodes, cellsOf(at))),
    },
  });
}

/** One self-contained HTML page with a sweep's curve, and the plan for each of its points. */
export function renderSweep(options: SweepReportOptions<Sweep | RuleSweep>): string {
  const { title, problem, sweep, unit, notes = [] } = options;
  const { values, results } = sweep;
  const suffix = distanceSuffix(problem, unit);
  if (results.length === 0) throw new Error('The sweep has no plan to show.');
  const perPlan: PerPlan = (render) =>
    html`<div class="per-plan"><div></div>${results.map((result) => html`<template>${render(result)}</template>`)}</div>`;
  const heading = (result: Result): Markup => {
    const condition = wordsOfSweep(sweep, suffix).condition(values[results.indexOf(result)]);
    return html`<h2 class="chosen">The plan with ${counted(result.open.length, 'site')}${condition}</h2>`;
  };
  const extras = extrasOf(problem, results);
  return renderDocument({
    title,
    kind: 'Facility location sweep',
    notes,
    sections: [sweepSection(sweep, suffix), perPlan(heading), sectionsOf(problem, unit, perPlan)],
    data: {
      ...planPageData(problem, results[0], unit, extras),
      laterPlans: results.slice(1).map((result) => outcomeData(problem, result, extras)),
      replays: [],
    },
  });
}
