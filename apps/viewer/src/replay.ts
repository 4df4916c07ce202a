import type { Trace } from '@roundtable/core';
import { replayData } from './data/replay.js';
import { renderDocument } from './document.js';
import { replaySection } from './sections/replay.js';

export interface ReplayOptions {
  readonly title: string;
  readonly trace: Trace;
}

/** One self-contained HTML page that replays a run of any protocol. */
export function renderReplay({ title, trace }: ReplayOptions): string {
  const replays = [replayData(trace)];
  return renderDocument({
    title,
    kind: 'Recorded run',
    notes: [],
    sections: [replaySection(trace, 0, [trace])],
    data: { replays },
  });
}
