import type { Box, Frame } from './view.js';

export interface Label {
  readonly text: string;
  readonly at: readonly [number, number];
  /** Of the mark that the label stands beside. */
  readonly radius: number;
}

const LONGEST_TEXT = 24;
const HALF_HEIGHT = 8;

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

function shortened(text: string): string {
  const letters = [...text];
  return letters.length > LONGEST_TEXT ? `${letters.slice(0, LONGEST_TEXT - 1).join('')}…` : text;
}

/** Writes labels in the order given, leaving out those that would cover a label or its mark. */
export function paintLabels(frame: Frame, labels: readonly Label[]): void {
  const { context, theme, width, height } = frame;
  const taken = labels.map(
    ({ at: [x, y], radius }): Box => ({
      left: x - radius,
      right: x + radius,
      top: y - radius / 2,
      bottom: y + radius / 2,
    }),
  );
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
  context.fillStyle = theme.ink;
  for (const { text, at, radius } of labels) {
    const written = shortened(text);
    const length = context.measureText(written).width;
    const [x, y] = at;
    const box = [x + radius + 4, x - radius - 4 - length]
      .map((left) => ({
        left,
        right: left + length,
        top: y - HALF_HEIGHT,
        bottom: y + HALF_HEIGHT,
      }))
      .find(isFree);
    if (!box) continue;
    taken.push({ ...box, left: box.left - 6, right: box.right + 6 });
    context.strokeText(written, box.left, y);
    context.fillText(written, box.left, y);
  }
}
