import type { MessageData } from '../../src/data/types.js';
import { counted, formatNumber } from '../../src/format.js';
import { element, find } from '../dom.js';
import { swatch } from '../theme.js';
import { messagesOf, type Nodes } from './nodes.js';
import type { Moment } from './timeline.js';

const MOST_LISTED_MESSAGES = 200;

/** Whole numbers are often ranks or counters, and are shown in full. */
function formatValue(value: number | string | boolean): string {
  return typeof value === 'number' && !Number.isInteger(value)
    ? formatNumber(value)
    : String(value);
}

function tallyItem(label: readonly (Node | string)[], count: number): HTMLElement {
  return element('li', '', ...label, element('span', 'count', formatNumber(count)));
}

/** The innermost state leads, with the states around it underneath. */
function stateItem(nodes: Nodes, state: number, count: number): HTMLElement {
  const path = nodes.stateNames[state].split('.');
  const name = element('span', 'name', path.pop() ?? '');
  if (path.length > 0) name.append(element('small', '', path.join(' › ')));
  return tallyItem([swatch(nodes.stateColours[state]), name], count);
}

function messageItem(nodes: Nodes, { from, to, kind, fields }: MessageData): HTMLElement {
  // Fields speak of nodes by rank, so a name alone would not be enough to follow them.
  const end = (rank: number): string =>
    nodes.nameOf(rank) === String(rank) ? String(rank) : `${nodes.nameOf(rank)} (rank ${rank})`;
  const route = `${end(from)} → ${to === null ? 'everyone' : end(to)}`;
  const values = Object.entries(fields).map(([name, value]) => `${name} ${formatValue(value)}`);
  const content = values.length > 0 ? `${kind}: ${values.join(', ')}` : kind;
  return element('li', '', route, element('small', '', content));
}

function showMessages(root: HTMLElement, nodes: Nodes, sent: readonly MessageData[]): void {
  const items = sent.slice(0, MOST_LISTED_MESSAGES).map((message) => messageItem(nodes, message));
  if (sent.length > items.length) {
    const more = formatNumber(sent.length - items.length);
    items.push(element('li', 'caption', `And ${more} more. Pick a node to see its own.`));
  }
  find(root, '.sent').hidden = sent.length === 0;
  find(root, '.sent ul').replaceChildren(...items);
}

/** Fills in the notes, states, traffic and messages of a round. */
export function showDetails(
  root: HTMLElement,
  nodes: Nodes,
  { round, notes, ended }: Moment,
  pickedRank: number | undefined,
): void {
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
  find(root, '.totals').textContent = ended
    ? 'The run has ended.'
    : `${counted(round.messages, 'message')}, ${counted(round.words, 'word')}, ${counted(round.awake, 'node')} awake`;
  showMessages(root, nodes, messagesOf(round.sent ?? [], pickedRank));
}
