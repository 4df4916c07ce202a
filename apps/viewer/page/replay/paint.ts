import { radiusFor, spacingOf } from '../map/crowding.js';
import { paintDots, paintRing, traceCircle } from '../map/dots.js';
import { paintLabels } from '../map/labels.js';
import { type Frame, onScreen, visibleIndexes } from '../map/view.js';
import { clamp } from '../numbers.js';
import { messagesOf, type Nodes } from './nodes.js';
import type { Moment } from './timeline.js';

type Link = readonly [from: number, to: number];

const MOST_LABELS = 64;
/** Past this many lines, a broadcast is shown only by the halo around its sender. */
const MOST_BROADCAST_LINES = 2_500;
/** A state held by a smaller share of the nodes is drawn larger, or it would be lost. */
const RARE_SHARE = 0.05;

function paintArrows(frame: Frame, nodes: Nodes, links: readonly Link[], radius: number): void {
  const { context } = frame;
  for (const [from, to] of links) {
    const [startX, startY] = onScreen(frame, nodes.plane, from);
    const [endX, endY] = onScreen(frame, nodes.plane, to);
    const angle = Math.atan2(endY - startY, endX - startX);
    const before = (distance: number, turn: number): [number, number] => [
      endX - (radius + 2) * Math.cos(angle) - distance * Math.cos(angle + turn),
      endY - (radius + 2) * Math.sin(angle) - distance * Math.sin(angle + turn),
    ];
    context.beginPath();
    context.moveTo(startX, startY);
    context.lineTo(...before(0, 0));
    context.moveTo(...before(8, 0.4));
    context.lineTo(...before(0, 0));
    context.lineTo(...before(8, -0.4));
    context.stroke();
  }
}

function paintMessages(
  frame: Frame,
  nodes: Nodes,
  { round }: Moment,
  picked: number | undefined,
  radius: number,
): void {
  const { context, theme } = frame;
  const direct: Link[] = [];
  const broadcasters: number[] = [];
  const rank = picked === undefined ? undefined : nodes.ranks[picked];
  for (const message of messagesOf(round.sent ?? [], rank)) {
    const from = nodes.slots.get(message.from);
    if (from === undefined) continue;
    const to = message.to === null ? undefined : nodes.slots.get(message.to);
    if (message.to === null) broadcasters.push(from);
    else if (to !== undefined && to !== from) direct.push([from, to]);
  }
  const everyone = [...nodes.slots.values()];
  const audience = (from: number): number[] =>
    picked === undefined || picked === from ? everyone.filter((to) => to !== from) : [picked];
  const drawable =
    picked !== undefined || broadcasters.length * everyone.length <= MOST_BROADCAST_LINES;
  const spread = drawable
    ? broadcasters.flatMap((from) => audience(from).map((to): Link => [from, to]))
    : [];
  const opacityFor = (count: number): number => clamp(4 / Math.sqrt(count), 0.08, 0.8);

  context.lineWidth = 1;
  context.strokeStyle = theme.faint;
  context.globalAlpha = opacityFor(spread.length);
  paintArrows(frame, nodes, spread, radius);
  context.globalAlpha = 1;
  for (const from of broadcasters) {
    traceCircle(context, onScreen(frame, nodes.plane, from), radius + 3);
    context.stroke();
  }
  context.strokeStyle = theme.ink;
  context.globalAlpha = opacityFor(direct.length);
  paintArrows(frame, nodes, direct, radius);
  context.globalAlpha = 1;
}

export function paintMoment(
  frame: Frame,
  nodes: Nodes,
  moment: Moment,
  picked: number | undefined,
): void {
  const { plane, ranks, stateColours } = nodes;
  const { palette, faint } = frame.theme;
  const visible = visibleIndexes(frame, plane);
  const largest = visible.length > MOST_LABELS ? 5 : 9;
  const radius = radiusFor(spacingOf(frame, plane, visible), largest);
  if (moment.round.sent) paintMessages(frame, nodes, moment, picked, radius);

  const byState = new Map<number, number[]>();
  for (const slot of visible) {
    const group = byState.get(moment.states[slot]);
    if (group) group.push(slot);
    else byState.set(moment.states[slot], [slot]);
  }
  for (const [state, slots] of [...byState].sort(([, a], [, b]) => b.length - a.length)) {
    const rare = slots.length < RARE_SHARE * visible.length && visible.length > MOST_LABELS;
    // The crowd recedes, so that the nodes doing something else stand out.
    const crowd = byState.size > 1 && slots.length > Math.max(MOST_LABELS, visible.length / 2);
    frame.context.globalAlpha = crowd ? 0.5 : 1;
    paintDots(frame, {
      points: plane,
      shown: Uint32Array.from(slots),
      colours: [palette[stateColours[state]] ?? faint],
      colourOf: () => 0,
      radius: rare ? radius + 1.5 : radius,
    });
  }
  if (picked !== undefined) paintRing(frame, onScreen(frame, plane, picked), radius + 5);
  if (visible.length > MOST_LABELS) return;
  const labels = Array.from(visible, (slot) => ({
    text: nodes.nameOf(ranks[slot]),
    at: onScreen(frame, plane, slot),
    radius: radius + 2,
  }));
  paintLabels(frame, labels);
}
