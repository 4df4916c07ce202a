import { radiusFor, spacingOf } from '../map/crowding.js';
import { paintRing } from '../map/dots.js';
import { type Frame, onScreen, visibleIndexes } from '../map/view.js';
import type { Nodes } from './nodes.js';
import { paintNodeLabels } from './paint-labels.js';
import { paintCross, paintMessages, type Traffic } from './paint-messages.js';
import { paintDirections, paintEdges, paintLengths, paintMarks } from './paint-network.js';
import { MOST_LABELS, paintByState, paintShaded } from './paint-nodes.js';
import type { Shades } from './shading.js';
import type { Moment } from './timeline.js';

export function paintMoment(
  frame: Frame,
  nodes: Nodes,
  moment: Moment,
  shades: Shades,
  traffic: Traffic,
  picked: number | undefined,
): void {
  const { context, theme } = frame;
  const { plane } = nodes;
  const visible = visibleIndexes(frame, plane);
  const spacing = spacingOf(frame, plane, visible);
  const radius =
    visible.length > MOST_LABELS ? radiusFor(spacing, 5) : radiusFor(1.3 * spacing, 13);
  const radiusOf = (slot: number): number =>
    radius * (shades.size?.sizeOf(shades.size.values[slot]) || 1);
  paintEdges(frame, nodes, picked);
  paintMarks(frame, nodes, moment, radius);
  paintDirections(frame, nodes, radius);
  paintMessages(frame, nodes, moment, traffic, radius);
  const lengthBoxes = paintLengths(frame, nodes);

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
  const radii = new Map(Array.from(visible, (slot) => [slot, radiusOf(slot)]));
  paintNodeLabels(frame, nodes, moment, shades.colour, radii, lengthBoxes);
}
