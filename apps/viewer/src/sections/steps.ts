import type { Progress, Result, Step, StepName } from '@roundtable/facility-location';
import type { Wording } from '@roundtable/facility-location/question';
import { capitalised, counted, formatGap, formatNumber, formatPercent } from '../format.js';
import { html, type Markup } from '../html.js';
import { aimOf, formatBound } from './aims.js';
import { axisAround, type Corner, plot, plotRow, plotTable, staircase } from './plot.js';
import { gapBetween } from './verdict.js';

export const stepLabels: Readonly<Record<StepName, string>> = {
  protocol: 'Protocol',
  repair: 'Repair',
  distributed: 'Distributed search',
  'local-search': 'Local search',
  lagrangian: 'Lagrangian bound',
  exact: 'Exact search',
};

/** `x` runs from 0 to 100. */
interface Sample extends Progress {
  readonly x: number;
}

/** Gives each step an equal width, and spreads the improvements it made evenly over it. */
function samplesOf({ steps, convergence }: Result): Sample[] {
  const bands = steps.map((): Progress[] => []);
  let current = 0;
  for (const progress of convergence) {
    const band = steps.findIndex(({ step }, at) => at >= current && step === progress.step);
    current = Math.max(current, band);
    bands[current]?.push(progress);
  }
  return bands.flatMap((band, index) => {
    const last = band.at(-1);
    const end = steps[index];
    if (last?.cost !== end.cost || last.lowerBound !== end.lowerBound) band.push(end);
    // The first step has nothing to improve on: the lines start from where it ended.
    if (index === 0) return [{ ...end, x: 0 }];
    return band.map((progress, at) => ({
      ...progress,
      x: (100 * (index + (at + 1) / (band.length + 1))) / steps.length,
    }));
  });
}

function convergenceChart(result: Result, { quantity, amount }: Wording): Markup {
  const samples = samplesOf(result);
  if (samples.length === 0) return html``;
  const planned = samples.filter((sample) => sample.cost !== null);
  const boundLine = (part: readonly Sample[]): Corner[] =>
    staircase(part.map(({ x, lowerBound }) => [x, lowerBound]));
  const costLine = staircase(planned.map(({ x, cost }) => [x, cost ?? 0]));
  return plot({
    description: `The ${quantity} ends at ${amount(result.cost)} and the lower bound at ${amount(result.lowerBound, 'down')}.`,
    axis: axisAround(samples.flatMap((s) => [s.lowerBound, s.cost ?? s.lowerBound])),
    lines: [
      { name: `${capitalised(quantity)} found`, style: 'cost', corners: costLine },
      { name: 'Proven lower bound', style: 'bound', corners: boundLine(samples) },
    ],
    band: [...costLine, ...boundLine(planned).reverse()],
    dividers: result.steps.slice(1).map((_, at) => ({ x: (100 * (at + 1)) / result.steps.length })),
    below: html`<ol>${result.steps.map(({ step }) => html`<li>${stepLabels[step]}</li>`)}</ol>`,
  });
}

function change(subject: string, before: number, after: number): string[] {
  if (after === before) return [];
  const verb = after < before ? 'lowered' : 'raised';
  const amount = Math.abs(after - before);
  const size = before > 0 ? formatPercent(amount / before) : formatNumber(amount);
  return [`${verb} the ${subject} by ${size}`];
}

function contribution(step: Step, before: Step | undefined, quantity: string): string {
  const effects: string[] = [];
  if (step.cost === null) effects.push('found no plan that meets every constraint');
  else if (before === undefined || before.cost === null) effects.push('found the first plan');
  else effects.push(...change(quantity, before.cost, step.cost));
  if (before) effects.push(...change('bound', before.lowerBound, step.lowerBound));
  const text = effects.join(' and ') || `improved neither ${quantity} nor bound`;
  const rounds = step.rounds === undefined ? '' : `, in ${counted(step.rounds, 'round')}`;
  const messages = step.messages === undefined ? '' : ` with ${counted(step.messages, 'message')}`;
  return `${capitalised(text)}${rounds}${messages}.`;
}

function stepRows(step: Step, before: Step | undefined, quantity: string): Markup {
  const { cost, lowerBound, isCut } = step;
  return html`${plotRow(stepLabels[step.step], [
    cost === null ? 'none yet' : formatNumber(cost),
    formatBound(lowerBound),
    cost === null ? '–' : formatGap(gapBetween(cost, lowerBound)),
  ])}
<tr><td colspan="4" class="caption">${isCut && html`<strong class="cut">Stopped early.</strong> `}${contribution(step, before, quantity)}</td></tr>`;
}

export function stepsSection(result: Result): Markup {
  const { steps, protocol } = result;
  const aim = aimOf(result);
  const { quantity } = aim;
  const rows = steps.map((step, at) => stepRows(step, steps[at - 1], quantity));
  return html`<section id="steps">
<h2 id="steps-heading">How the plan was reached</h2>
<p class="caption">The least possible ${quantity} lies between the one found and the proven lower bound. The protocol used the ${protocol.rulingSet} ruling set.</p>
<div class="panel split">
${convergenceChart(result, aim)}
${plotTable('steps-heading', ['Step', capitalised(quantity), 'Lower bound', 'Gap'], rows)}
</div>
</section>`;
}
