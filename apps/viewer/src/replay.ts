import type { Trace } from '@roundtable/core';
import { html } from './html.js';

export interface ReplayOptions {
  readonly title: string;
  readonly trace: Trace;
}

/** One self-contained HTML page that replays a run of any protocol. */
export function renderReplay({ title, trace }: ReplayOptions): string {
  return html`<!doctype html><title>${title}</title><p>${trace.n} nodes</p>`.text;
}
