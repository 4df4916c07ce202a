// The messages that are under way in a round.
import { traceCircle } from '../map/dots.js';
import { type Frame, onScreen } from '../map/view.js';
import { clamp } from '../numbers.js';
import type { Flight } from './flights.js';
import type { Nodes } from './nodes.js';
import type { Moment } from './timeline.js';

/** The straight line from one node to another, on screen. */
export interface Way {
  readonly length: number;
  /** The point so many pixels along it, and so many to its right. */
  at(along: number, aside?: number): [number, number];
}

export interface Traffic {
  readonly flights: readonly Flight[];
  /** A kind of message has the same colour here as in the space-time diagram. */
  colourOf(kind: string): string;
}

/** Past this many lines, a broadcast is shown only by the halo around its sender. */
const MOST_BROADCAST_LINES = 2_500;
/** Arrows keep to their right by this share of a node's radius, clear of the link and each other. */
const LANE = 0.55;
/** How far along its link a lost message is crossed out. Off the middle, where links cross. */
const LOST_AT = 0.7;
const DASHES = { prompt: [], late: [8, 4], doubled: [2, 3], lost: [4, 3] };

const opacityFor = (count: number): number => clamp(4 / Math.sqrt(count), 0.08, 0.8);

export function wayOf(frame: Frame, { plane }: Nodes, from: number, to: number, lane = 0): Way {
  const [startX, startY] = onScreen(frame, plane, from);
  const [endX, endY] = onScreen(frame, plane, to);
  const length = Math.hypot(endX - startX, endY - startY) || 1;
  const [cos, sin] = [(endX - startX) / length, (endY - startY) / length];
  return {
    length,
    at: (along, aside = 0) => [
      startX + along * cos - (lane + aside) * sin,
      startY + along * sin + (lane + aside) * cos,
    ],
  };
}

export function paintCross(
  { context }: Frame,
  [x, y]: readonly [number, number],
  arm: number,
): void {
  context.beginPath();
  for (const slope of [1, -1]) {
    context.moveTo(x - arm, y - slope * arm);
    context.lineTo(x + arm, y + slope * arm);
  }
  context.stroke();
}

export function paintHead({ context }: Frame, { at }: Way, tip: number, size: number): void {
  context.beginPath();
  context.moveTo(...at(tip));
  for (const side of [0.38, -0.38]) context.lineTo(...at(tip - size, side * size));
  context.fill();
}

/** A message that takes several rounds gets a little further in each. */
function paintArrow(
  frame: Frame,
  nodes: Nodes,
  flight: Flight,
  position: number,
  radius: number,
): void {
  const { context } = frame;
  const { from, to, leaves, lands, fate } = flight;
  const way = wayOf(frame, nodes, from, to, (fate === 'doubled' ? 2 : 1) * LANE * radius);
  const progress = (position + 1 - leaves) / (lands - leaves);
  const isLost = fate === 'lost';
  const tip = isLost ? LOST_AT * way.length : radius + progress * (way.length - 2 * radius - 3);
  const head = clamp(way.length / 6, 4, 9);
  context.setLineDash(DASHES[fate]);
  context.beginPath();
  context.moveTo(...way.at(radius));
  context.lineTo(...way.at(isLost ? tip : tip - head));
  context.stroke();
  context.setLineDash([]);
  if (isLost) paintCross(frame, way.at(tip), head / 2);
  else paintHead(frame, way, tip, head);
}

export function paintMessages(
  frame: Frame,
  nodes: Nodes,
  { round, position }: Moment,
  { flights, colourOf }: Traffic,
  radius: number,
): void {
  const { context, theme } = frame;
  const links: Record<'spread' | 'direct' | 'late' | 'lost', Flight[]> = {
    spread: [],
    direct: [],
    late: [],
    lost: [],
  };
  const isLegible =
    flights.filter(({ message }) => message.to === null).length <= MOST_BROADCAST_LINES;
  for (const flight of flights) {
    const { from, to, fate, message } = flight;
    if (from === to) continue;
    if (fate !== 'prompt') links[fate === 'lost' ? 'lost' : 'late'].push(flight);
    else if (message.to !== null) links.direct.push(flight);
    // What gets through of a broken broadcast is what matters in it.
    else if (isLegible) links[message.lost ? 'direct' : 'spread'].push(flight);
  }

  context.lineWidth = 1;
  context.strokeStyle = theme.faint;
  for (const { from, to } of round.sent ?? []) {
    const sender = nodes.slots.get(from);
    if (sender === undefined || to !== null) continue;
    traceCircle(context, onScreen(frame, nodes.plane, sender), radius + 3);
    context.stroke();
  }
  for (const [group, ink] of [
    ['spread', theme.faint],
    ['direct', undefined],
    ['late', undefined],
    ['lost', theme.danger],
  ] as const) {
    context.lineWidth = links[group].length > 100 ? 1 : 1.5;
    context.globalAlpha = opacityFor(links[group].length / (group === 'lost' ? 4 : 1));
    for (const flight of links[group]) {
      context.strokeStyle = context.fillStyle = ink ?? colourOf(flight.message.kind);
      paintArrow(frame, nodes, flight, position, radius);
    }
  }
  context.globalAlpha = 1;
}
