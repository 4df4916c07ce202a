import { type Dots, paintDots, traceCircle } from '../map/dots.js';
import { type Frame, onScreen } from '../map/view.js';
import type { Theme } from '../theme.js';
import type { Nodes } from './nodes.js';
import type { Shades } from './shading.js';
import type { Moment } from './timeline.js';

export const MOST_LABELS = 64;
/** A state held by a smaller share of the nodes is drawn larger, or it would be lost. */
const RARE_SHARE = 0.05;
const OUTLINED_SIZE = 1.8;

export function paintByState(
  frame: Frame,
  nodes: Nodes,
  { states }: Moment,
  shown: Uint32Array,
  radius: number,
): void {
  const { palette, faint } = frame.theme;
  const byState = new Map<number, number[]>();
  for (const slot of shown) {
    const group = byState.get(states[slot]);
    if (group) group.push(slot);
    else byState.set(states[slot], [slot]);
  }
  for (const [state, slots] of [...byState].sort(([, a], [, b]) => b.length - a.length)) {
    const rare = slots.length < RARE_SHARE * shown.length && shown.length > MOST_LABELS;
    // The crowd recedes, so that the nodes doing something else stand out.
    const crowd = byState.size > 1 && slots.length > Math.max(MOST_LABELS, shown.length / 2);
    frame.context.globalAlpha = crowd ? 0.5 : 1;
    paintDots(frame, {
      points: nodes.plane,
      shown: Uint32Array.from(slots),
      colours: [palette[nodes.stateColours[state]] ?? faint],
      colourOf: () => 0,
      radius: rare ? radius + 1.5 : radius,
    });
  }
  frame.context.globalAlpha = 1;
}

export function colouringOf(
  theme: Theme,
  nodes: Nodes,
  { states }: Moment,
  colour: Shades['colour'],
): Pick<Dots, 'colours' | 'colourOf'> {
  const colours = [...theme[colour?.colours ?? 'palette'], theme.border];
  const none = colours.length - 1;
  return {
    colours,
    colourOf(slot) {
      if (!colour) return nodes.stateColours[states[slot]] ?? none;
      return Number.isNaN(colour.values[slot]) ? none : colour.colourOf(colour.values[slot]);
    },
  };
}

export function paintShaded(
  frame: Frame,
  nodes: Nodes,
  moment: Moment,
  { colour, size }: Shades,
  shown: Uint32Array,
  radius: number,
): void {
  const { colours, colourOf } = colouringOf(frame.theme, nodes, moment, colour);
  const sizeOf = (slot: number): number =>
    size && !Number.isNaN(size.values[slot]) ? size.sizeOf(size.values[slot]) : 1;
  // The great values go on top: they are few, and would drown.
  const weightOf = (slot: number): number =>
    size ? sizeOf(slot) : (colourOf(slot) + 1) % colours.length;
  const ordered = shown.slice().sort((a, b) => weightOf(a) - weightOf(b));
  paintDots(frame, { points: nodes.plane, shown: ordered, colours, colourOf, sizeOf, radius });
  // An outline keeps a large dot visible whatever its colour.
  frame.context.strokeStyle = frame.theme.ink;
  frame.context.lineWidth = 1;
  for (const slot of ordered.filter((each) => sizeOf(each) > OUTLINED_SIZE)) {
    traceCircle(frame.context, onScreen(frame, nodes.plane, slot), radius * sizeOf(slot));
    frame.context.stroke();
  }
}
