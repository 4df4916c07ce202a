import type { TraceMessage } from '@roundtable/core';
import type { ReplayData } from '../../src/data/types.js';
import { counted, formatNumber, formatValue } from '../../src/format.js';
import { element, find } from '../dom.js';
import { swatch } from '../theme.js';
import { messagesOf, type Nodes } from './nodes.js';
import type { Moment } from './timeline.js';

const MOST_LISTED_MESSAGES = 200;

function tallyItem(label: readonly (Node | string)[], count: number): HTMLElement {
  return element('li', '', ...label, element('span', 'count', formatNumber(count)));
}

/** The innermost state leads, with the states around it underneath. */
function stateItem(nodes: Nodes, state: number, count: number): HTMLElement {
  const paths = nodes.stateNames[state].split('&').map((region) => region.split('.'));
  const name = element('span', 'name', paths.map((path) => path.pop()).join('&'));
  const around = paths.map((path) => path.join(' › ')).filter(Boolean);
  if (around.length > 0) name.append(element('small', '', around.join(' & ')));
  const mark =
    state === nodes.crashedState ? element('i', 'cross') : swatch(nodes.stateColours[state]);
  return tallyItem([mark, name], count);
}

export function contentOf({ kind, fields, lists }: TraceMessage): string {
  const values = Object.entries({ ...fields, ...lists }).map(
    ([name, value]) => `${name} ${formatValue(value)}`,
  );
  return values.length > 0 ? `${kind}: ${values.join(', ')}` : kind;
}

function messageItem(nodes: Nodes, message: TraceMessage): HTMLElement {
  const { from, to, lost, arrivals = [] } = message;
  // Fields speak of nodes by rank, so a name alone would not be enough to follow them.
  const end = (rank: number): string =>
    nodes.nameOf(rank) === String(rank) ? String(rank) : `${nodes.nameOf(rank)} (rank ${rank})`;
  const route = `${end(from)} → ${to === null ? 'everyone' : end(to)}`;
  const loss = lost && element('em', 'lost', to === null ? ` lost to ${lost.join(', ')}` : ' lost');
  const delays = arrivals.map(({ to: rank, rounds }) => {
    const when = `in round ${rounds.join(' and ')}`;
    return element('em', 'late', to === null ? ` reaches ${rank} ${when}` : ` arrives ${when}`);
  });
  return element(
    'li',
    '',
    route,
    loss ?? '',
    ...delays,
    ' ',
    element('small', '', contentOf(message)),
  );
}

function showMessages(root: HTMLElement, nodes: Nodes, sent: readonly TraceMessage[]): void {
  const items = sent.slice(0, MOST_LISTED_MESSAGES).map((message) => messageItem(nodes, message));
  if (sent.length > items.length) {
    const more = formatNumber(sent.length - items.length);
    items.push(element('li', 'caption', `And ${more} more. Pick a node to see its own.`));
  }
  find(root, '.sent').hidden = sent.length === 0;
  find(root, '.sent ul').replaceChildren(...items);
}

/** The picked node's variables as this round left them, with those that it changed marked. */
function showVariables(
  root: HTMLElement,
  { rounds, followsPlan }: ReplayData,
  { position }: Moment,
  rank: number | undefined,
): void {
  const isRecorded = rounds.some(({ variables }) => variables?.some(({ node }) => node === rank));
  const rows = new Map<string, HTMLElement[]>();
  for (const [at, { variables }] of rounds.slice(0, position + 1).entries()) {
    const { values = {}, output } = variables?.find(({ node }) => node === rank) ?? {};
    const row = (name: Node | string, value: unknown): HTMLElement[] => [
      element('dt', '', name),
      element('dd', at === position ? 'changed' : '', formatValue(value)),
    ];
    for (const [name, value] of Object.entries(values)) rows.set(`.${name}`, row(name, value));
    if (output !== undefined) rows.set('output', row(element('b', '', 'output'), output));
  }
  // The reader of a plan did not start the run, and cannot ask for more.
  const isOffered =
    (rank !== undefined && !followsPlan) || rounds.some(({ variables }) => variables);
  const remedy = `To record them, run with trace: { variablesOf: [${rank}] }.`;
  root.hidden = !isOffered;
  find(root, 'h3').textContent = rank === undefined ? 'Variables' : `Variables of node ${rank}`;
  find(root, 'dl').replaceChildren(...[...rows.values()].flat());
  find(root, '.caption').textContent =
    rank === undefined
      ? 'Pick a node to see its own.'
      : isRecorded
        ? ''
        : `The trace has none. ${remedy}`;
}

/** Fills in the notes, variables, states, traffic and messages of a round. */
export function showDetails(
  root: HTMLElement,
  replay: ReplayData,
  nodes: Nodes,
  moment: Moment,
  pickedRank: number | undefined,
): void {
  const { round, notes, ended } = moment;
  showVariables(find(root, '.own-values'), replay, moment, pickedRank);
  const noteItems = [...notes].map(([name, value]) =>
    element('li', '', `${name} `, element('strong', '', formatValue(value))),
  );
  find(root, '.round-notes').replaceChildren(...noteItems);

  const states = [...round.population.entries()]
    .filter(([, count]) => count > 0)
    .map(([state, count]) => stateItem(nodes, state, count));
  find(root, '.states').replaceChildren(...states);

  const traffic = Object.entries(round.traffic).map(([kind, count]) =>
    tallyItem([element('span', 'name', kind)], count),
  );
  find(root, '.traffic').replaceChildren(...traffic);
  const mishaps = (['lost', 'late', 'doubled'] as const)
    .filter((fate) => round[fate])
    .map((fate) => `${formatNumber(round[fate] ?? 0)} ${fate}`);
  const fates = mishaps.length > 0 ? ` (${mishaps.join(', ')})` : '';
  find(root, '.totals').textContent = ended
    ? `The run has ${replay.failure ? 'failed' : 'ended'}.`
    : `${counted(round.messages, 'message')}${fates}, ${counted(round.words, 'word')}, ${counted(round.awake, 'node')} awake`;
  showMessages(root, nodes, messagesOf(round.sent ?? [], pickedRank));
}
