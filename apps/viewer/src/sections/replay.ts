import type { Trace } from '@roundtable/core';
import { counted, formatNumber } from '../format.js';
import { html, type Markup } from '../html.js';
import { mapFrame } from './map.js';
import { statechart } from './statechart.js';

function describe({ protocol, n, seed, rounds, network }: Trace): string {
  const messages = rounds.reduce((sum, round) => sum + round.messages, 0);
  const mishaps = (['lost', 'late', 'doubled'] as const).flatMap((fate) => {
    const count = rounds.reduce((sum, round) => sum + (round[fate] ?? 0), 0);
    return count > 0 ? `, ${formatNumber(count)} ${fate}` : [];
  });
  const faults = (['crashed', 'restarted', 'paused'] as const).flatMap((fault) => {
    const { size } = new Set(rounds.flatMap((round) => round[fault] ?? []));
    return size > 0 ? ` ${counted(size, 'node')} ${fault}.` : [];
  });
  // The last entry is not a round: it holds the states in which the nodes ended.
  const length = counted(rounds.length - 1, 'round');
  const edges = network ? ` and ${counted(network.edgeCount, 'edge')}` : '';
  return (
    `Protocol ${protocol.name}, version ${protocol.version}, on ${counted(n, 'node')}${edges} with seed ${seed}: ` +
    `${length} and ${counted(messages, 'message')}${mishaps.join('')}.${faults.join('')}`
  );
}

function sampleNotice({ watched, n, network }: Trace): string {
  const parts = [
    watched.length < n && `${formatNumber(watched.length)} of the ${counted(n, 'node')}`,
    network &&
      network.edges.length < 2 * network.edgeCount &&
      `${formatNumber(network.edges.length / 2)} of the ${counted(network.edgeCount, 'edge')}`,
  ].filter(Boolean);
  if (parts.length === 0) return '';
  return `The picture follows a sample of ${parts.join(' and ')}; the counts cover all of them.`;
}

const CELLS_NOTICE = 'Each node stands for a cell of nearby points. ';

const choice = (channel: string, label: string, otherwise: string): Markup =>
  html`<div class="by-${channel}"><label>${label} <select autocomplete="off"><option value="-1">${otherwise}</option></select></label><span class="legend"></span></div>`;

/** The diagram is offered for up to this many nodes. */
const MOST_LINES = 64;
/** With more nodes than these, or more messages in a round, it is too dense to come first. */
const FEW_LINES = 12;
const FEW_MESSAGES = 60;

const views = { all: 'All', diagram: 'Space-time', network: 'Network', statechart: 'Statechart' };

const saveButton = (picture: string): Markup =>
  html`<button type="button" class="save" aria-label="Save the ${picture} as SVG" title="Save as SVG">SVG</button>`;

function viewButtons(isOffered: Readonly<Record<string, boolean>>): Markup | false {
  const buttons = Object.entries(views)
    .filter(([view]) => isOffered[view])
    .map(([view, label]) => html`<button type="button" value="${view}">${label}</button>`);
  return (
    buttons.length > 1 &&
    html`<div class="views" role="group" aria-label="Pictures">${buttons}</div>`
  );
}

const diagramPane = html`<div class="diagram">
<div class="paper" role="img" aria-label="Space-time diagram: a line for each node, and an arrow for each message"></div>
<div class="zoom">
<button type="button" class="zoom-in" aria-label="Widen the rounds">+</button>
<button type="button" class="zoom-out" aria-label="Narrow the rounds">−</button>
<button type="button" class="zoom-fit" aria-label="Fit the whole run">Fit</button>${saveButton('diagram')}
</div>
</div>`;

export function replaySection(
  trace: Trace,
  index: number,
  all: readonly Trace[],
  isOnCells = false,
): Markup {
  const id = index === 0 ? 'replay' : `replay-${index + 1}`;
  const subject = all.length > 1 ? `Run ${index + 1} of ${all.length}` : 'The protocol';
  const lines = trace.watched.length;
  const hasDiagram = lines <= MOST_LINES && trace.rounds.some(({ sent }) => sent);
  const isSparse =
    lines <= FEW_LINES && trace.rounds.every(({ messages }) => messages <= FEW_MESSAGES);
  const view = hasDiagram && isSparse ? 'all' : 'network';
  const chart = trace.chart && statechart(trace.chart, id);
  return html`<section id="${id}" class="replay">
<h2>${subject}, round by round</h2>
<p class="caption">${describe(trace)} ${isOnCells && CELLS_NOTICE}${sampleNotice(trace)}</p>
${trace.failure && html`<p class="notice failure"><strong>The run failed.</strong> ${trace.failure.message}</p>`}
<div class="panel">
<div class="player">
<button type="button" class="play">Play</button>
<button type="button" class="back" aria-label="Previous round">‹</button>
<button type="button" class="forward" aria-label="Next round">›</button>
<strong class="round"></strong>
<div class="timeline">
<canvas role="img" aria-label="Messages per round" title="Messages per round, on a logarithmic scale"></canvas>
<input type="range" min="0" max="${trace.rounds.length - 1}" value="0" autocomplete="off" aria-label="Round">
</div>
${viewButtons({ all: hasDiagram, diagram: hasDiagram, network: true, statechart: chart !== undefined })}
</div>
<div class="choices">
<div class="shadings" hidden>${choice('colour', 'Colour by', 'state')}${choice('size', 'Size by', 'nothing')}</div>
<ul class="round-notes" aria-label="Latest notes"></ul>
</div>
<div class="stage${trace.network && ' linked'}" data-view="${view}">
${hasDiagram && diagramPane}
${mapFrame(`${id}-map`, 'Nodes by state', saveButton('network'))}
<div class="round-details" tabindex="0" role="group" aria-label="This round">
<div class="own-values" hidden><h3></h3><dl></dl><p class="caption"></p></div>
<div><h3>Nodes by state</h3><ul class="tally states"></ul></div>
<div><h3>Traffic</h3><p class="caption totals"></p><ul class="tally traffic"></ul></div>
<div class="sent" hidden><h3>Messages</h3><ul></ul></div>
</div>
<div class="charts">
<div class="note-charts"></div>
${chart}
</div>
</div>
</div>
</section>`;
}
