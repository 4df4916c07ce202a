// What is written in and beside the nodes: names, outputs, values and faults.
import { formatValue } from '../../src/format.js';
import { type Label, paintLabels } from '../map/labels.js';
import { type Box, type Frame, onScreen } from '../map/view.js';
import { groundOf } from './badges.js';
import type { Nodes } from './nodes.js';
import { colouringOf } from './paint-nodes.js';
import type { Shade } from './shading.js';
import type { Moment } from './timeline.js';

/** To the right and the left, then above and below, then between those. */
const DIRECTIONS = [0, 4, 6, 2, 7, 1, 5, 3].map((eighths) => (eighths * Math.PI) / 4);

/** The cosine of an angle from a link that leaves room enough. Beyond it, the order above decides. */
const CLEAR = 0.8;

/** A label beside a node would hide the arrows' heads, so a rank goes inside if it fits. */
function paintRank(
  { context, theme }: Frame,
  rank: string,
  at: [number, number],
  fill: string,
): void {
  const brightness = [0.3, 0.59, 0.11].reduce(
    (sum, weight, channel) =>
      sum + weight * Number.parseInt(fill.slice(1 + 2 * channel, 3 + 2 * channel), 16),
    0,
  );
  context.save();
  context.font = `700 12px ${theme.font}`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.fillStyle = brightness > 135 ? '#000000' : '#ffffff';
  context.fillText(rank, at[0], at[1] + 0.5);
  context.restore();
}

/** The directions from a node, beginning with those furthest from any of its links. */
function clearestFrom({ plane: { x, y }, edges, ranks }: Nodes, slot: number): number[] {
  const others = edges.length > 0 ? [] : [...Array(ranks.length).keys()];
  for (let at = 0; at < edges.length; at++) if (edges[at] === slot) others.push(edges[at ^ 1]);
  const angles = others
    .filter((other) => other !== slot)
    .map((other) => Math.atan2(y[other] - y[slot], x[other] - x[slot]));
  const nearness = (direction: number): number =>
    angles.reduce((most, angle) => Math.max(most, Math.cos(angle - direction)), CLEAR);
  return [...DIRECTIONS].sort((a, b) => nearness(a) - nearness(b));
}

/** `radii` has the nodes to label, by slot. */
export function paintNodeLabels(
  frame: Frame,
  nodes: Nodes,
  moment: Moment,
  shade: Shade | undefined,
  radii: ReadonlyMap<number, number>,
  avoided: readonly Box[],
): void {
  const { theme } = frame;
  const { colours, colourOf } = colouringOf(theme, nodes, moment, shade);
  const outputs: Label[] = [];
  const labels = [...radii].map(([slot, radius]): Label => {
    const rank = nodes.ranks[slot];
    const name = nodes.nameOf(rank);
    const at = onScreen(frame, nodes.plane, slot);
    const place = { at, radius: radius + 2, directions: clearestFrom(nodes, slot) };
    const badge = nodes.badgeOf(moment.outputs.get(rank));
    if (badge) outputs.push({ ...place, text: badge.text, ground: groundOf(badge, theme) });
    if (moment.states[slot] === nodes.crashedState) return { ...place, text: `${name} crashed` };
    const isInside = /^\d\d?$/.test(name) && radius >= 8;
    if (isInside) paintRank(frame, name, at, colours[colourOf(slot)]);
    const value = shade?.values[slot] ?? Number.NaN;
    const parts = [
      !isInside && name,
      moment.round.paused?.includes(rank) && 'paused',
      moment.round.restarted?.includes(rank) && 'restarted',
      !Number.isNaN(value) && formatValue(value),
    ];
    return { ...place, text: parts.filter(Boolean).join(': ') };
  });
  paintLabels(frame, [...outputs, ...labels], avoided);
}
