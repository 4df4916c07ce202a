// A line for each node: its states in turn, its faults, and at the ends its name and its output.
import { formatValue } from '../../../src/format.js';
import { shape } from '../../svg.js';
import { mixed, type Theme } from '../../theme.js';
import { groundOf } from '../badges.js';
import type { Nodes } from '../nodes.js';
import { colouringOf } from '../paint-nodes.js';
import type { Shade } from '../shading.js';
import type { Moment } from '../timeline.js';
import { beginsInView, opacityAt, type Sheet } from './sheet.js';
import { type Fault, faultSign } from './symbols.js';

/** How a node's line looks from one round to the next. */
export interface Look {
  readonly text: string;
  readonly colour: string;
  /** Of a node that takes no steps. */
  readonly halt?: 'crashed' | 'paused';
  /** Those that befall it in this round. */
  readonly faults: readonly Fault[];
}

/** How far a line's colour is from the paper's, so that text and arrows stand out on it. */
const TINT = 0.3;
/** In pixels: around an output's text, and between a name and its line. */
export const BADGE_PADDING = 6;
export const NAME_GAP = 12;

/** The innermost state of each region. */
const shortName = (state = ''): string =>
  state
    .split('&')
    .map((region) => region.split('.').pop())
    .join(' & ');

/**
 * By slot. A line has its node's colour on the map, and says what that stands for. `pausedBefore`
 * has the ranks that were paused in the previous round.
 */
export function looksAt(
  theme: Theme,
  nodes: Nodes,
  moment: Moment,
  shade: Shade | undefined,
  pausedBefore: readonly number[] = [],
): Look[] {
  const { colours, colourOf } = colouringOf(theme, nodes, moment, shade);
  const { crashed = [], restarted = [], paused = [] } = moment.round;
  return Array.from(nodes.ranks, (rank, slot): Look => {
    const state = moment.states[slot];
    const faults: Fault[] = [];
    if (restarted.includes(rank)) faults.push('restart');
    if (paused.includes(rank) && !pausedBefore.includes(rank)) faults.push('pause');
    if (crashed.includes(rank)) faults.push('crash');
    if (state === nodes.crashedState)
      return { text: '', colour: theme.danger, halt: 'crashed', faults };
    if (paused.includes(rank)) return { text: '', colour: theme.caution, halt: 'paused', faults };
    const value = shade?.values[slot] ?? Number.NaN;
    const reading = Number.isNaN(value) ? '' : `${shade?.reading.name} ${formatValue(value)}`;
    const text = shade ? reading : shortName(nodes.stateNames[state]);
    return { text, colour: colours[colourOf(slot)], faults };
  });
}

const signRadius = ({ band }: Sheet): number => Math.max(3, 0.58 * band);

/** `looks` has one for each round in view. The words come apart, to be drawn over the arrows. */
export function drawLane(
  sheet: Sheet,
  slot: number,
  looks: readonly Look[],
): Record<'line' | 'words', SVGElement[]> {
  const { theme, pen, plot, band, first } = sheet;
  const y = sheet.yOf(slot);
  const xOf = (at: number): number =>
    at === looks.length ? plot.right : Math.max(plot.left, sheet.xOf(first + at));
  const changes = [...looks.keys()].filter((at) => {
    const [look, earlier] = [looks[at], looks[at - 1]];
    return look.text !== earlier?.text || look.colour !== earlier.colour || look.faults.length > 0;
  });
  const line: SVGElement[] = [];
  const words: SVGElement[] = [];
  for (const [index, at] of changes.entries()) {
    const { text, colour, halt, faults } = looks[at];
    const left = xOf(at);
    const right = xOf(changes[index + 1] ?? looks.length);
    const opacity = opacityAt(sheet, first + at);
    const tint = mixed(theme.paper, colour, TINT);
    const dotted = { stroke: colour, 'stroke-width': 2, 'stroke-dasharray': '2 4' };
    const paint = halt ? { class: halt, ...dotted } : { stroke: tint, 'stroke-width': band };
    const stretch = { x1: left + 1, x2: right - 1, y1: y, y2: y, opacity, ...paint };
    line.push(shape('line', stretch, shape('title', {}, halt ?? text)));

    const radius = signRadius(sheet);
    let x = left;
    for (const fault of beginsInView(sheet, first + at) ? faults : []) {
      // A node crashes after its step, so its last messages leave before the sign.
      if (fault === 'crash') x += radius + 3;
      words.push(shape('g', { opacity }, faultSign(fault, theme, x, y, radius)));
      x += radius;
    }
    const fitting = band > pen.size ? pen.fitted(text, right - x - 8) : '';
    if (fitting) words.push(pen.write(fitting, x + 5, y, { class: 'lane-text', opacity }));
  }
  return { line, words };
}

export function drawName(sheet: Sheet, slot: number, isPicked: boolean): SVGElement {
  const { nodes, boldPen, plot, theme } = sheet;
  const name = boldPen.fitted(nodes.nameOf(nodes.ranks[slot]), plot.left - NAME_GAP);
  const style = { 'text-anchor': 'end', fill: isPicked ? theme.accent : theme.ink };
  return boldPen.write(name, plot.left - NAME_GAP, sheet.yOf(slot), {
    class: 'node-name',
    ...style,
  });
}

/** `room` is for the text alone. */
export function drawOutput(
  sheet: Sheet,
  slot: number,
  { outputs }: Moment,
  room: number,
): SVGElement[] {
  const { nodes, boldPen, plot, theme, band } = sheet;
  const badge = nodes.badgeOf(outputs.get(nodes.ranks[slot]));
  if (!badge) return [];
  const text = band > boldPen.size ? boldPen.fitted(badge.text, room) : '';
  const [x, y] = [plot.right + BADGE_PADDING, sheet.yOf(slot)];
  const size = { width: boldPen.widthOf(text) + 2 * BADGE_PADDING, height: band };
  return [
    shape(
      'g',
      { class: 'output' },
      shape('title', {}, badge.text),
      shape('rect', { x, y: y - band / 2, ...size, rx: 4, fill: groundOf(badge, theme) }),
      boldPen.write(text, x + BADGE_PADDING, y, { fill: theme.paper }),
    ),
  ];
}
