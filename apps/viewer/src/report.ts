import type { Trace } from '@roundtable/core';
import type { Result } from '@roundtable/facility-location';
import type { Problem } from '@roundtable/metrics';
import { placesData } from './data/places.js';
import { planData } from './data/plan.js';
import { replayData } from './data/replay.js';
import { renderDocument } from './document.js';
import { listSection } from './sections/list.js';
import { mapSection } from './sections/map.js';
import { replaySection } from './sections/replay.js';
import { stepsSection } from './sections/steps.js';
import { summarySection } from './sections/summary.js';

export interface ReportOptions {
  readonly title: string;
  readonly problem: Problem;
  readonly result: Result;
  /** Adds the round-by-round replay of the protocol. */
  readonly trace?: Trace | undefined;
  /** Adds a replay for each of these runs, after that of `trace`. */
  readonly traces?: readonly Trace[] | undefined;
  /** Short lines that describe the input and the settings. */
  readonly notes?: readonly string[] | undefined;
}

/** One self-contained HTML page that shows a plan and its proof. */
export function renderReport(options: ReportOptions): string {
  const { title, problem, result, trace, notes = [] } = options;
  const traces = [...(trace ? [trace] : []), ...(options.traces ?? [])];
  const points = problem.distances.kind === 'points' ? problem.distances : undefined;
  const plan = planData(problem, result);
  const nodes = plan.firstClient + problem.clients.ids.length;
  return renderDocument({
    title,
    kind: 'Facility location plan',
    notes,
    sections: [
      summarySection(problem, result),
      points && mapSection(points),
      listSection('sites', 'Open sites'),
      stepsSection(result),
      listSection('clients', 'Clients'),
      ...traces.map(replaySection),
    ],
    data: {
      plan,
      places: points && placesData(points),
      replays: traces.map((run) => replayData(run, nodes)),
    },
  });
}
