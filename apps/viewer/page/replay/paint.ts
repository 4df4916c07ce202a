import { formatValue } from '../../src/format.js';
import { radiusFor, spacingOf } from '../map/crowding.js';
import { paintRing } from '../map/dots.js';
import { paintLabels } from '../map/labels.js';
import { type Frame, onScreen, visibleIndexes } from '../map/view.js';
import type { Nodes } from './nodes.js';
import { paintCross, paintEdges, paintMessages } from './paint-links.js';
import { colouringOf, MOST_LABELS, paintByState, paintShaded } from './paint-nodes.js';
import type { Shades } from './shading.js';
import type { Moment } from './timeline.js';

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
  context.font = `700 11px ${theme.font}`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  context.fillStyle = brightness > 135 ? '#000000' : '#ffffff';
  context.fillText(rank, at[0], at[1] + 0.5);
  context.restore();
}

export function paintMoment(
  frame: Frame,
  nodes: Nodes,
  moment: Moment,
  shades: Shades,
  picked: number | undefined,
): void {
  const { context, theme } = frame;
  const { plane, ranks } = nodes;
  const visible = visibleIndexes(frame, plane);
  const spacing = spacingOf(frame, plane, visible);
  const radius =
    visible.length > MOST_LABELS ? radiusFor(spacing, 5) : radiusFor(1.3 * spacing, 12);
  const radiusOf = (slot: number): number =>
    radius * (shades.size?.sizeOf(shades.size.values[slot]) || 1);
  paintEdges(frame, nodes, picked);
  paintMessages(frame, nodes, moment, picked, radius);

  const hasCrashed = (slot: number): boolean => moment.states[slot] === nodes.crashedState;
  const alive = visible.filter((slot) => !hasCrashed(slot));
  if (shades.colour || shades.size) paintShaded(frame, nodes, moment, shades, alive, radius);
  else paintByState(frame, nodes, moment, alive, radius);
  context.strokeStyle = theme.danger;
  context.lineWidth = Math.max(1.5, radius / 2.5);
  for (const slot of visible.filter(hasCrashed)) {
    paintCross(frame, onScreen(frame, plane, slot), Math.max(3, 0.75 * radius));
  }

  const ring = (slot: number, gap: number, ink: string): void =>
    paintRing(
      { ...frame, theme: { ...theme, ink } },
      onScreen(frame, plane, slot),
      radiusOf(slot) + gap,
    );
  if (moment.ended && nodes.culprit !== undefined) ring(nodes.culprit, 9, theme.danger);
  if (picked !== undefined) ring(picked, 5, theme.ink);
  if (visible.length > MOST_LABELS) return;
  const { colours, colourOf } = colouringOf(frame, nodes, moment, shades.colour);
  const labels = Array.from(visible, (slot) => {
    const [name, at] = [nodes.nameOf(ranks[slot]), onScreen(frame, plane, slot)];
    const isInside = /^\d\d?$/.test(name) && radiusOf(slot) >= 8 && !hasCrashed(slot);
    if (isInside) paintRank(frame, name, at, colours[colourOf(slot)]);
    const value = shades.colour?.values[slot] ?? Number.NaN;
    const parts = [isInside ? '' : name, Number.isNaN(value) ? '' : formatValue(value)];
    const text = hasCrashed(slot) ? `${name} crashed` : parts.filter(Boolean).join(': ');
    return { text, at, radius: radiusOf(slot) + 2 };
  });
  paintLabels(frame, labels);
}
