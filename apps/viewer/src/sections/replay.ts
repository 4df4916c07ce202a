import type { Trace } from '@roundtable/core';
import { counted, formatNumber } from '../format.js';
import { html, type Markup } from '../html.js';
import { mapFrame } from './map.js';

function describe({ protocol, n, seed, rounds }: Trace): string {
  const messages = rounds.reduce((sum, round) => sum + round.messages, 0);
  // The last entry is not a round: it holds the states in which the nodes ended.
  const length = counted(rounds.length - 1, 'round');
  return (
    `Protocol ${protocol.name}, version ${protocol.version}, on ${counted(n, 'node')} with seed ${seed}: ` +
    `${length} and ${counted(messages, 'message')}.`
  );
}

function sampleNotice({ watched, n }: Trace): string {
  if (watched.length >= n) return '';
  return (
    `The picture follows a sample of ${formatNumber(watched.length)} of the ${counted(n, 'node')}; ` +
    'the counts cover all of them.'
  );
}

export function replaySection(trace: Trace, index: number, all: readonly Trace[]): Markup {
  const id = index === 0 ? 'replay' : `replay-${index + 1}`;
  const subject = all.length > 1 ? `Run ${index + 1} of ${all.length}` : 'The protocol';
  return html`<section id="${id}" class="replay">
<h2>${subject}, round by round</h2>
<p class="caption">${describe(trace)} ${sampleNotice(trace)}</p>
<div class="panel">
<div class="player">
<button type="button" class="play">Play</button>
<button type="button" class="back" aria-label="Previous round">‹</button>
<button type="button" class="forward" aria-label="Next round">›</button>
<strong class="round"></strong>
<ul class="round-notes" aria-label="Latest notes"></ul>
</div>
<div class="timeline">
<span class="caption">Messages per round, on a logarithmic scale</span>
<canvas role="img" aria-label="Messages per round"></canvas>
<input type="range" min="0" max="${trace.rounds.length - 1}" value="0" autocomplete="off" aria-label="Round">
</div>
<div class="stage">
${mapFrame(`${id}-map`, 'Nodes by state')}
<div class="round-details" tabindex="0" role="group" aria-label="This round">
<h3>Nodes by state</h3><ul class="tally states"></ul>
<h3>Traffic</h3><p class="caption totals"></p><ul class="tally traffic"></ul>
<div class="sent" hidden><h3>Messages</h3><ul></ul></div>
</div>
</div>
<div class="note-charts"></div>
</div>
</section>`;
}
