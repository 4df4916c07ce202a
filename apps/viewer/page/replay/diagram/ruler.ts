// What frames the lines: the numbers of the rounds, the cursor on the current one, and remarks.
import type { ReplayData } from '../../../src/data/types.js';
import { formatNumber } from '../../../src/format.js';
import { shape } from '../../svg.js';
import { mixed } from '../../theme.js';
import { beginsInView, type Sheet } from './sheet.js';

/** Where not every number finds room, turning points come first, and then rounds with messages. */
function claimOf({ rounds, stableFrom }: ReplayData, position: number): number {
  const { round, crashed, restarted, paused, messages } = rounds[position];
  const beginsPause = paused?.some((rank) => !rounds[position - 1]?.paused?.includes(rank));
  const isEnd = position === rounds.length - 1;
  if (crashed || restarted || beginsPause || round === stableFrom || isEnd) return 2;
  return messages > 0 ? 1 : 0;
}

export function drawRuler(sheet: Sheet, replay: ReplayData): SVGElement[] {
  const { theme, plot, pen, boldPen, current, first, last } = sheet;
  const end = replay.rounds.length - 1;
  const y = plot.top - pen.size + 2;
  const nameOf = (position: number): string =>
    position === end ? 'end' : formatNumber(position + 1);
  const reachOf = (position: number): number => boldPen.widthOf(nameOf(position)) / 2 + 3;
  const rule = (x: number, stroke: string, width: number): SVGElement =>
    shape('line', { x1: x, x2: x, y1: plot.top, y2: plot.bottom, stroke, 'stroke-width': width });
  const cursor = sheet.xOf(current);
  const parts: SVGElement[] = [];
  if (current < end) {
    const width = Math.min(plot.right, sheet.xOf(current + 1)) - cursor;
    const fill = mixed(theme.paper, theme.accent, 0.08);
    parts.push(
      shape('rect', { x: cursor, y: plot.top, width, height: plot.bottom - plot.top, fill }),
    );
  }
  const centred = { class: 'round-name', 'text-anchor': 'middle' };
  const positions = Array.from({ length: last - first + 1 }, (_, at) => first + at)
    .filter((position) => beginsInView(sheet, position))
    .sort((a, b) => claimOf(replay, b) - claimOf(replay, a));
  const named = [{ x: cursor, reach: reachOf(current) }];
  for (const position of positions) {
    const x = sheet.xOf(position);
    const reach = reachOf(position);
    parts.push(rule(x, theme.rule, 1));
    if (x < reach || named.some((other) => Math.abs(x - other.x) < reach + other.reach)) continue;
    parts.push(pen.write(nameOf(position), x, y, { ...centred, fill: theme.muted }));
    named.push({ x, reach });
  }
  const style = { ...centred, class: 'round-name cursor', fill: theme.accent };
  return [
    ...parts,
    rule(cursor, theme.accent, 1.5),
    boldPen.write(nameOf(current), cursor, y, style),
  ];
}

/** Marks the round from which nothing is lost, late or doubled, if it is in view. */
export function drawStability(sheet: Sheet, stableFrom: number | undefined): SVGElement[] {
  const { theme, plot, pen } = sheet;
  if (stableFrom === undefined || stableFrom - 1 > sheet.last) return [];
  const x = sheet.xOf(stableFrom - 1);
  if (!beginsInView(sheet, stableFrom - 1)) return [];
  const stroke = { stroke: theme.muted, 'stroke-width': 1.5, 'stroke-dasharray': '3 3' };
  return [
    shape('line', { x1: x, x2: x, y1: plot.top, y2: plot.bottom, ...stroke }),
    pen.write('stable from here', x + 4, plot.bottom - pen.size / 2, { fill: theme.muted }),
  ];
}

/** It is part of the picture, so that a saved one does not seem complete. */
export function drawRemark({ theme, plot, pen }: Sheet, text: string): SVGElement {
  const width = pen.widthOf(text) + pen.size;
  const x = plot.right - width;
  return shape(
    'g',
    { class: 'remark' },
    shape('rect', { x, y: plot.top, width, height: 2 * pen.size, fill: theme.paper }),
    pen.write(text, x + pen.size / 2, plot.top + pen.size, { fill: theme.caution }),
  );
}
