import type { Result, Step } from '@roundtable/facility-location';
import { counted, formatGap, formatNumber, formatPercent } from '../format.js';
import { html, type Markup } from '../html.js';
import { convergenceChart } from './convergence.js';
import { stepLabels } from './step-labels.js';
import { gapBetween } from './verdict.js';

function change(subject: string, before: number, after: number): string[] {
  if (after === before) return [];
  const verb = after < before ? 'lowered' : 'raised';
  const amount = Math.abs(after - before);
  const size = before > 0 ? formatPercent(amount / before) : formatNumber(amount);
  return [`${verb} the ${subject} by ${size}`];
}

function contribution(step: Step, before: Step | undefined): string {
  const effects: string[] = [];
  if (step.cost === null) effects.push('found no plan that meets every constraint');
  else if (before === undefined || before.cost === null) effects.push('found the first plan');
  else effects.push(...change('cost', before.cost, step.cost));
  if (before) effects.push(...change('bound', before.lowerBound, step.lowerBound));
  const text = effects.join(' and ') || 'improved neither cost nor bound';
  const rounds = step.rounds === undefined ? '' : `, in ${counted(step.rounds, 'round')}`;
  const messages = step.messages === undefined ? '' : ` with ${counted(step.messages, 'message')}`;
  return `${text[0].toUpperCase()}${text.slice(1)}${rounds}${messages}.`;
}

function stepRow(step: Step, before: Step | undefined): Markup {
  const { cost, lowerBound } = step;
  return html`<tr>
<th scope="row">${stepLabels[step.step]}</th>
<td>${cost === null ? 'none yet' : formatNumber(cost)}</td>
<td>${formatNumber(lowerBound)}</td>
<td>${cost === null ? '–' : formatGap(gapBetween(cost, lowerBound))}</td>
</tr>
<tr><td colspan="4" class="caption">${contribution(step, before)}</td></tr>`;
}

export function stepsSection(result: Result): Markup {
  const { steps, protocol } = result;
  const columns = ['Step', 'Cost', 'Lower bound', 'Gap'];
  return html`<section id="steps">
<h2 id="steps-heading">How the plan was reached</h2>
<p class="caption">The best possible cost lies between the cost found and the proven lower bound. The protocol used the ${protocol.rulingSet} ruling set.</p>
<div class="panel split">
${convergenceChart(result)}
<div class="scroller" tabindex="0" role="group" aria-labelledby="steps-heading"><table>
<thead><tr>${columns.map((column) => html`<th scope="col">${column}</th>`)}</tr></thead>
<tbody>${steps.map((step, at) => stepRow(step, steps[at - 1]))}</tbody>
</table></div>
</div>
</section>`;
}
