// The network's links, with their directions, their lengths and the marks that nodes put on them.
import { formatValue } from '../../src/format.js';
import { overlap } from '../map/labels.js';
import { type Box, type Frame, onScreen } from '../map/view.js';
import { clamp } from '../numbers.js';
import type { Nodes } from './nodes.js';
import { paintHead, wayOf } from './paint-messages.js';
import type { Moment } from './timeline.js';

/** With more links than these in view, their heads and lengths would hide them. */
const MOST_DETAILED = 400;
/** In pixels. A shorter link has no room for its length. */
const SHORTEST_LABELLED = 36;
/** Where along its link a length is tried. On a directed link it is nearer the head. */
const SHARES = { undirected: [0.5, 0.38, 0.62, 0.28, 0.72], directed: [0.68, 0.76, 0.6] };

/** The edges with an end in view, if they are few enough to be shown in detail. */
function detailedEdges(frame: Frame, { plane, edges }: Nodes): number[] {
  const isInView = (slot: number): boolean => {
    const [x, y] = onScreen(frame, plane, slot);
    return x >= 0 && x <= frame.width && y >= 0 && y <= frame.height;
  };
  const found: number[] = [];
  for (let edge = 0; 2 * edge < edges.length; edge++) {
    if (isInView(edges[2 * edge]) || isInView(edges[2 * edge + 1])) found.push(edge);
    if (found.length > MOST_DETAILED) return [];
  }
  return found;
}

export function paintEdges(frame: Frame, nodes: Nodes, picked: number | undefined): void {
  const { context, theme } = frame;
  const { plane, edges } = nodes;
  function stroke(isShown: (u: number, v: number) => boolean): void {
    context.beginPath();
    for (let at = 0; at < edges.length; at += 2) {
      if (!isShown(edges[at], edges[at + 1])) continue;
      context.moveTo(...onScreen(frame, plane, edges[at]));
      context.lineTo(...onScreen(frame, plane, edges[at + 1]));
    }
    context.stroke();
  }
  context.lineWidth = edges.length > 2 * MOST_DETAILED ? 1 : 2;
  context.strokeStyle = theme.border;
  context.globalAlpha = clamp(60 / Math.sqrt(edges.length), 0.25, 1);
  stroke(() => true);
  context.globalAlpha = 1;
  context.lineWidth = 2;
  context.strokeStyle = theme.faint;
  stroke((u, v) => u === picked || v === picked);
}

export function paintDirections(frame: Frame, nodes: Nodes, radius: number): void {
  if (!nodes.isDirected) return;
  frame.context.fillStyle = frame.theme.faint;
  for (const edge of detailedEdges(frame, nodes)) {
    const way = wayOf(frame, nodes, nodes.edges[2 * edge], nodes.edges[2 * edge + 1]);
    paintHead(frame, way, way.length - radius - 1, clamp(way.length / 5, 4, 12));
  }
}

/** A mark is broad at the node that makes it, and stays broad only if the other end agrees. */
export function paintMarks(frame: Frame, nodes: Nodes, { marks }: Moment, radius: number): void {
  const { context, theme } = frame;
  const half = clamp(0.36 * radius, 1, 6);
  context.fillStyle = theme.mark;
  for (const [rank, others] of marks) {
    const from = nodes.slots.get(rank);
    for (const other of others) {
      const to = nodes.slots.get(other);
      if (from === undefined || to === undefined) continue;
      const { length, at } = wayOf(frame, nodes, from, to);
      const farHalf = marks.get(other)?.has(rank) ? half : half / 5;
      context.beginPath();
      context.moveTo(...at(0, half));
      context.lineTo(...at(length, farHalf));
      context.lineTo(...at(length, -farHalf));
      context.lineTo(...at(0, -half));
      context.fill();
    }
  }
}

/** Returns the boxes that it wrote in. */
export function paintLengths(frame: Frame, nodes: Nodes): Box[] {
  const { context, theme } = frame;
  const { edges, lengths } = nodes;
  const taken: Box[] = [];
  if (!lengths) return taken;
  context.save();
  context.font = `13px ${theme.font}`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  for (const edge of detailedEdges(frame, nodes)) {
    const way = wayOf(frame, nodes, edges[2 * edge], edges[2 * edge + 1]);
    if (way.length < SHORTEST_LABELLED) continue;
    const text = formatValue(lengths[edge]);
    const half = context.measureText(text).width / 2 + 2;
    const box = SHARES[nodes.isDirected ? 'directed' : 'undirected']
      .map((share) => way.at(share * way.length))
      .map(([x, y]): Box => ({ left: x - half, right: x + half, top: y - 7, bottom: y + 7 }))
      .find((tried) => !taken.some((other) => overlap(tried, other)));
    if (!box) continue;
    taken.push(box);
    context.fillStyle = theme.land;
    context.fillRect(box.left, box.top, 2 * half, box.bottom - box.top);
    context.fillStyle = theme.ink;
    context.fillText(text, box.left + half, (box.top + box.bottom) / 2);
  }
  context.restore();
  return taken;
}
