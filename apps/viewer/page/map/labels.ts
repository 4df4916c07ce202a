import type { Box, Frame } from './view.js';

export interface Label {
  readonly text: string;
  readonly at: readonly [number, number];
  /** Of the mark that the label stands beside. */
  readonly radius: number;
  /** The angles from the mark at which it may stand, the best first. Default: right, then left. */
  readonly directions?: readonly number[];
  /** Sets the text in a box of this colour. */
  readonly ground?: string | undefined;
}

const LONGEST_TEXT = 24;
const HALF_HEIGHT = 8;
const PADDING = 5;
const SIDES = [0, Math.PI];

export const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

function shortened(text: string): string {
  const letters = [...text];
  return letters.length > LONGEST_TEXT ? `${letters.slice(0, LONGEST_TEXT - 1).join('')}…` : text;
}

/** Writes labels in the order given, leaving out those that would cover a label or its mark. */
export function paintLabels(
  frame: Frame,
  labels: readonly Label[],
  avoided: readonly Box[] = [],
): void {
  const { context, theme, width, height } = frame;
  const taken = labels.map(
    ({ at: [x, y], radius }): Box => ({
      left: x - radius,
      right: x + radius,
      top: y - radius / 2,
      bottom: y + radius / 2,
    }),
  );
  taken.push(...avoided);
  const isFree = (box: Box): boolean =>
    box.left >= 0 &&
    box.right <= width &&
    box.top >= 0 &&
    box.bottom <= height &&
    !taken.some((other) => overlap(box, other));
  context.font = `600 12px ${theme.font}`;
  context.textBaseline = 'middle';
  context.lineJoin = 'round';
  context.lineWidth = 3;
  context.strokeStyle = theme.land;
  for (const { text, at, radius, ground, directions = SIDES } of labels) {
    if (text === '') continue;
    const written = shortened(text);
    const padding = ground ? PADDING : 0;
    const length = context.measureText(written).width + 2 * padding;
    const [x, y] = at;
    // A box has an edge of its own, and may come closer.
    const gap = ground ? radius : radius + 4;
    const box = directions
      .map((angle): Box => {
        const side = Math.round(Math.cos(angle));
        const left = x + Math.cos(angle) * gap + ((side - 1) * length) / 2;
        const middle = y + Math.sin(angle) * (gap + HALF_HEIGHT);
        return {
          left,
          right: left + length,
          top: middle - HALF_HEIGHT,
          bottom: middle + HALF_HEIGHT,
        };
      })
      .find(isFree);
    if (!box) continue;
    taken.push({ ...box, left: box.left - 6, right: box.right + 6 });
    const start = [box.left + padding, box.top + HALF_HEIGHT] as const;
    if (ground) {
      context.fillStyle = ground;
      context.fillRect(box.left, box.top - 1, length, 2 * HALF_HEIGHT + 2);
    } else context.strokeText(written, ...start);
    context.fillStyle = ground ? theme.paper : theme.ink;
    context.fillText(written, ...start);
  }
}
