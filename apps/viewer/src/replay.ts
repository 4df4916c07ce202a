import type { Trace } from '@roundtable/core';
import { replayData } from './data/replay.js';
import { renderDocument } from './document.js';
import { replaySection } from './sections/replay.js';

export interface ReplayOptions {
  readonly title: string;
  /** That of a result, of a `RunError`, or from `parseTrace`. */
  readonly trace: Trace;
  /** Short lines that describe the run. */
  readonly notes?: readonly string[] | undefined;
}

/** One self-contained HTML page that replays a run of any protocol. */
export function renderReplay({ title, trace, notes = [] }: ReplayOptions): string {
  const replays = [replayData(trace)];
  return renderDocument({
    title,
    kind: 'Recorded run',
    notes,
    sections: [replaySection(trace, 0, [trace])],
    data: { replays },
    isProjected: true,
  });
}
