// The network's edges, and the messages of a round.
import { traceCircle } from '../map/dots.js';
import { type Frame, onScreen } from '../map/view.js';
import { clamp } from '../numbers.js';
import { messagesOf, type Nodes } from './nodes.js';
import type { Moment } from './timeline.js';

type Link = readonly [from: number, to: number];

/** Past this many lines, a broadcast is shown only by the halo around its sender. */
const MOST_BROADCAST_LINES = 2_500;
/** Arrows keep to their right by this much, so that the two of a link can be told apart. */
const LANE = 3;
/** How far along its link a lost message is crossed out. Off the middle, where links cross. */
const LOST_AT = 0.7;

const opacityFor = (count: number): number => clamp(4 / Math.sqrt(count), 0.08, 0.8);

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

export function paintEdges(
  frame: Frame,
  { plane, edges }: Nodes,
  picked: number | undefined,
): void {
  const { context, theme } = frame;
  function stroke(isShown: (u: number, v: number) => boolean): void {
    context.beginPath();
    for (let at = 0; at < edges.length; at += 2) {
      if (!isShown(edges[at], edges[at + 1])) continue;
      context.moveTo(...onScreen(frame, plane, edges[at]));
      context.lineTo(...onScreen(frame, plane, edges[at + 1]));
    }
    context.stroke();
  }
  context.lineWidth = 1;
  context.strokeStyle = theme.border;
  context.globalAlpha = clamp(60 / Math.sqrt(edges.length), 0.25, 1);
  stroke(() => true);
  context.globalAlpha = 1;
  context.lineWidth = 2;
  context.strokeStyle = theme.faint;
  stroke((u, v) => u === picked || v === picked);
}

function paintArrow(frame: Frame, nodes: Nodes, link: Link, radius: number, isLost = false): void {
  const { context } = frame;
  const [[startX, startY], [endX, endY]] = link.map((slot) => onScreen(frame, nodes.plane, slot));
  const length = Math.hypot(endX - startX, endY - startY) || 1;
  const [cos, sin] = [(endX - startX) / length, (endY - startY) / length];
  const at = (along: number, aside = 0): [number, number] => [
    startX + along * cos - (LANE + aside) * sin,
    startY + along * sin + (LANE + aside) * cos,
  ];
  const tip = isLost ? LOST_AT * length : length - radius - 3;
  const head = clamp(length / 6, 4, 9);
  context.setLineDash(isLost ? [4, 3] : []);
  context.beginPath();
  context.moveTo(...at(radius));
  context.lineTo(...at(isLost ? tip : tip - head));
  context.stroke();
  context.setLineDash([]);
  if (isLost) {
    paintCross(frame, at(tip), head / 2);
    return;
  }
  context.beginPath();
  context.moveTo(...at(tip));
  for (const side of [0.38, -0.38]) context.lineTo(...at(tip - head, side * head));
  context.fill();
}

export function paintMessages(
  frame: Frame,
  nodes: Nodes,
  { round }: Moment,
  picked: number | undefined,
  radius: number,
): void {
  const { context, theme } = frame;
  const messages = messagesOf(
    round.sent ?? [],
    picked === undefined ? picked : nodes.ranks[picked],
  );
  const broadcasts = messages.filter(({ to }) => to === null);
  const isLegible =
    picked !== undefined || broadcasts.length * nodes.ranks.length <= MOST_BROADCAST_LINES;
  const links = { spread: [] as Link[], direct: [] as Link[], lost: [] as Link[] };
  for (const { from, to, lost } of messages) {
    const sender = nodes.slots.get(from);
    if (sender === undefined) continue;
    const audience = isLegible ? nodes.ranks : (lost ?? []);
    for (const rank of to === null ? audience : [to]) {
      const slot = nodes.slots.get(rank);
      if (slot === undefined || slot === sender) continue;
      if (picked !== undefined && picked !== sender && picked !== slot) continue;
      // What gets through of a broken broadcast is what matters in it.
      const arrival = to === null && !lost ? 'spread' : 'direct';
      links[lost?.includes(rank) ? 'lost' : arrival].push([sender, slot]);
    }
  }

  context.lineWidth = 1;
  context.strokeStyle = theme.faint;
  for (const { from } of broadcasts) {
    const sender = nodes.slots.get(from);
    if (sender === undefined) continue;
    traceCircle(context, onScreen(frame, nodes.plane, sender), radius + 3);
    context.stroke();
  }
  for (const [fate, ink] of [
    ['spread', theme.faint],
    ['direct', theme.ink],
    ['lost', theme.danger],
  ] as const) {
    context.strokeStyle = context.fillStyle = ink;
    context.lineWidth = links[fate].length > 100 ? 1 : 1.5;
    context.globalAlpha = opacityFor(links[fate].length / (fate === 'lost' ? 4 : 1));
    for (const link of links[fate]) paintArrow(frame, nodes, link, radius, fate === 'lost');
  }
  context.globalAlpha = 1;
}
