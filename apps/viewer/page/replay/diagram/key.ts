// The key under the diagram. It is part of the picture, so that a saved one explains itself.
import type { RoundData } from '../../../src/data/types.js';
import { shape } from '../../svg.js';
import { PALETTE_SIZE, RED, type Theme } from '../../theme.js';
import type { Flight } from '../flights.js';
import { drawArrow, straight } from './arrows.js';
import { signatureOf } from './labels.js';
import { type Fault, faultSign } from './symbols.js';
import type { Pen } from './text.js';

/** What occurs anywhere in a run. */
export interface Contents {
  /** The names of each kind's fields, with the kinds in the order of their first use. */
  readonly kinds: ReadonlyMap<string, readonly string[]>;
  readonly fates: readonly Flight['fate'][];
  readonly faults: readonly Fault[];
}

interface Entry {
  readonly text: string;
  readonly signWidth: number;
  sign(x: number, y: number): SVGElement[];
}

const MOST_LINES = 3;
const ARROW_WIDTH = 30;
const GAP = 14;

export function contentsOf(rounds: readonly RoundData[]): Contents {
  const kinds = new Map<string, string[]>();
  for (const { kind, fields, lists } of rounds.flatMap(({ sent = [] }) => sent)) {
    if (!kinds.has(kind)) kinds.set(kind, Object.keys({ ...fields, ...lists }));
  }
  const members = { crash: 'crashed', restart: 'restarted', pause: 'paused' } as const;
  return {
    kinds,
    fates: (['late', 'doubled', 'lost'] as const).filter((fate) =>
      rounds.some((round) => round[fate]),
    ),
    faults: (['crash', 'restart', 'pause'] as const).filter((fault) =>
      rounds.some((round) => round[members[fault]]?.length),
    ),
  };
}

/** Red is kept for what goes wrong. */
export function colourOfKind({ kinds }: Contents, { palette }: Theme): (kind: string) => string {
  const colours = palette.filter((_, at) => at !== RED);
  const names = [...kinds.keys()];
  return (kind) => colours[names.indexOf(kind) % (PALETTE_SIZE - 1)];
}

/** Its top left corner is at the origin. */
export function drawKey(
  contents: Contents,
  theme: Theme,
  pen: Pen,
  width: number,
): { key: SVGElement; height: number } {
  const colourOf = colourOfKind(contents, theme);
  const arrow = (text: string, fate: Flight['fate'], colour: string, signWidth: number): Entry => ({
    text,
    signWidth,
    sign: (x, y) => drawArrow(straight([x, y], [x + signWidth - 5, y]), fate, colour, theme),
  });
  const radius = 0.6 * pen.size;
  const entries = [
    ...contents.faults.map(
      (fault): Entry => ({
        text: fault,
        signWidth: 2 * radius,
        sign: (x, y) => [faultSign(fault, theme, x + radius, y, radius)],
      }),
    ),
    ...contents.fates.map((fate) => arrow(fate, fate, theme.muted, ARROW_WIDTH)),
    ...[...contents.kinds].map(([kind, fields]) =>
      arrow(signatureOf(kind, fields), 'prompt', colourOf(kind), ARROW_WIDTH / 1.5),
    ),
  ];

  const key = shape('g', { class: 'diagram-key' });
  const lineHeight = pen.size + 6;
  let x = GAP;
  let lines = 1;
  for (const { text, signWidth, sign } of entries) {
    const fitting = pen.fitted(text, width - signWidth - 2 * GAP);
    const length = signWidth + 4 + pen.widthOf(fitting);
    if (x + length > width && x > GAP) {
      if (lines === MOST_LINES) break;
      lines++;
      x = GAP;
    }
    const y = (lines - 0.5) * lineHeight;
    key.append(...sign(x, y), pen.write(fitting, x + signWidth + 4, y, { fill: theme.muted }));
    x += length + GAP;
  }
  return { key, height: lines * lineHeight + 4 };
}
