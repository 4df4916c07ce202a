import type { Result } from '@roundtable/facility-location';
import { wordRules } from '@roundtable/facility-location/question';
import { counted } from '../format.js';
import { html, type Markup } from '../html.js';
import { styleOf } from './aims.js';

/** Every plot of a study may be a group that binds, so the rest are folded away. */
const MOST_SHOWN = 6;

function listOf(sentences: readonly string[]): Markup {
  return html`<ul>${sentences.map((sentence) => html`<li>${sentence}</li>`)}</ul>`;
}

/** The rules that bind, and roughly what easing each would save. */
export function rulesSection(result: Result, suffix: string): Markup {
  const { rules = [] } = result;
  if (rules.length === 0) return html``;
  const sentences = wordRules(result, styleOf(suffix));
  const rest = sentences.slice(MOST_SHOWN);
  const hasSavings = rules.some(({ saving }) => saving !== undefined);
  return html`<section id="rules" aria-labelledby="rules-heading">
<h2 id="rules-heading">Rules that bind</h2>
${sentences.length > 0 ? listOf(sentences.slice(0, MOST_SHOWN)) : html`<p>The plan keeps to every rule with room to spare.</p>`}
${rest.length > 0 && html`<details><summary>${counted(rest.length, 'more rule')}</summary>${listOf(rest)}</details>`}
${hasSavings && html`<p class="caption">A saving is a rough guide, and not proven. To know it, solve again with the rule eased.</p>`}
</section>`;
}
