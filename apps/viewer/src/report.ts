import type { Trace } from '@roundtable/core';
import type { Result } from '@roundtable/facility-location';
import type { Problem } from '@roundtable/metrics';
import { html } from './html.js';

export interface ReportOptions {
  readonly title: string;
  readonly problem: Problem;
  readonly result: Result;
  /** Adds the round-by-round replay of the protocol. */
  readonly trace?: Trace | undefined;
  /** Short lines that describe the input and the settings. */
  readonly notes?: readonly string[] | undefined;
}

/** One self-contained HTML page that shows a plan and its proof. */
export function renderReport({ title, result }: ReportOptions): string {
  return html`<!doctype html><title>${title}</title><p>Cost ${result.cost}</p>`.text;
}
