// Measures and writes the diagram's text.
import { freshContext } from '../../dom.js';
import { clamp } from '../../numbers.js';
import { type Attributes, MIDDLE_TO_BASELINE, shape } from '../../svg.js';
import type { Theme } from '../../theme.js';

export interface Pen {
  readonly size: number;
  widthOf(text: string): number;
  /** As much of the text as fits. */
  fitted(text: string, room: number): string;
  /** `y` is the middle of the line. */
  write(text: string, x: number, y: number, attributes?: Attributes): SVGElement;
}

/** Fewer letters than these before an ellipsis say nothing. */
const FEWEST_LETTERS = 3;

export function penOf({ font, ink }: Theme, size: number, weight = 400): Pen {
  const ruler = freshContext(document.createElement('canvas'), 1, 1);
  ruler.font = `${weight} ${size}px ${font}`;
  const widthOf = (text: string): number => ruler.measureText(text).width;
  const style = { 'font-size': size, 'font-weight': weight, fill: ink };
  return {
    size,
    widthOf,
    fitted(text, room) {
      if (widthOf(text) <= room) return text;
      let kept = '';
      for (const letter of text) {
        if (widthOf(`${kept}${letter}…`) > room) break;
        kept += letter;
      }
      return kept.length < FEWEST_LETTERS ? '' : `${kept}…`;
    },
    write: (text, x, y, attributes) =>
      shape('text', { x, y: y + MIDDLE_TO_BASELINE * size, ...style, ...attributes }, text),
  };
}

/** In pixels. */
export const LEAST_SIZE = 12;
const GREATEST_SIZE = 22;
/** Text grows while the picture is so many sizes wide, and its lines so many apart. */
const SIZES_ACROSS = 70;
const SIZES_BETWEEN_LINES = 5.5;

export function textSizeFor(width: number, gap: number): number {
  const size = Math.min(width / SIZES_ACROSS, gap / SIZES_BETWEEN_LINES);
  return Math.round(clamp(size, LEAST_SIZE, GREATEST_SIZE));
}
