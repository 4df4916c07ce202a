// Where each round stands along the diagram, and which of them are in view.
import type { RoundData } from '../../../src/data/types.js';
import { clamp } from '../../numbers.js';

/** The rounds in view. Positions are those of the slider. */
export interface Span {
  readonly first: number;
  readonly last: number;
  /** From the left end of the lines. Also for positions out of view, and beyond the run's end. */
  xOf(position: number): number;
}

export interface Axis {
  /** Moves on only when `position` comes near an edge, so that the picture mostly stands still. */
  spanAround(position: number, room: number): Span;
  zoomBy(factor: number): void;
  showAll(): void;
}

/** In pixels, of a round with messages. Rounds are narrower than usual only to show a whole run. */
const USUAL_WIDTH = 52;
const LEAST_WIDTH = 28;
const GREATEST_WIDTH = 600;
/** A round in which nothing happens takes this share of that, so that a timeout costs little room. */
const IDLE_SHARE = 0.3;
/** The lines go on for this share of a round after the last, to show how the nodes ended. */
const TAIL = 0.6;
/** More than this many rounds in view would be slow to draw, and too narrow to see. */
const MOST_ROUNDS = 400;
/** Shares of the room: the current round stays between these, or is put back at the first. */
const [LEFTMOST, RIGHTMOST] = [0.2, 0.85];

const isIdle = ({ sent = [], crashed, restarted, changes }: RoundData): boolean =>
  sent.length === 0 && !crashed && !restarted && changes.base64 === '';

export function createAxis(rounds: readonly RoundData[]): Axis {
  const end = rounds.length - 1;
  /** In widths of a round with messages. */
  const starts = [0];
  for (const round of rounds.slice(0, end)) {
    starts.push(starts[starts.length - 1] + (isIdle(round) ? IDLE_SHARE : 1));
  }
  const whole = starts[end] + TAIL;
  const startOf = (position: number): number => starts[position] ?? starts[end] + position - end;
  /** Until the reader zooms, undefined. */
  let wanted: number | undefined;
  let width = USUAL_WIDTH;
  let offset = 0;

  return {
    spanAround(position, room) {
      const fitting = room / Math.min(whole, MOST_ROUNDS * IDLE_SHARE);
      width = Math.max(fitting, wanted ?? (fitting < LEAST_WIDTH ? USUAL_WIDTH : 0));
      const inView = room / width;
      const share = (starts[position] - offset) / inView;
      if (share < LEFTMOST || share > RIGHTMOST) offset = starts[position] - LEFTMOST * inView;
      offset = clamp(offset, 0, Math.max(0, whole - inView));
      return {
        first: starts.findLastIndex((start) => start <= offset),
        last: starts.findLastIndex((start) => start <= offset + inView),
        xOf: (at) => (startOf(at) - offset) * width,
      };
    },
    zoomBy(factor) {
      wanted = Math.min(factor * width, GREATEST_WIDTH);
    },
    showAll() {
      wanted = 0;
    },
  };
}
