// Labels for the arrows, where they cover no line, cross or other label, and few other arrows.
import type { TraceMessage } from '@roundtable/core';
import { formatValue } from '../../../src/format.js';
import { overlap } from '../../map/labels.js';
import type { Box } from '../../map/view.js';
import { clamp } from '../../numbers.js';
import { shape } from '../../svg.js';
import { deepened } from '../badges.js';
import type { Flight } from '../flights.js';
import { type Arrow, CROSS_ARM, pointOn, type Spot } from './arrows.js';
import { opacityAt, type Sheet } from './sheet.js';

interface Label {
  readonly text: string;
  readonly box: Box;
}

/** An arrow, with what a search for room needs to know of it. */
interface Candidate extends Arrow {
  readonly text: string;
  /** The same for the arrows on which a node says one thing in one round. */
  readonly saying: string;
  readonly points: readonly Spot[];
}

/** Where along its arrow a label is tried, the best first. */
const SHARES = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1, 0.9];
/** So many points stand for an arrow in the test of what a label covers. */
const POINTS = 32;
/** Among more arrows than these, only those of the current round get labels. */
const MOST_LABELLED = 250;
/** In pixels. */
const LONGEST_LABEL = 190;
const PADDING = 2;

export const signatureOf = (kind: string, parts: readonly string[]): string =>
  parts.length > 0 ? `${kind}(${parts.join(', ')})` : kind;

/** The key has the names of the fields. */
const labelOf = ({ kind, fields, lists }: TraceMessage): string =>
  signatureOf(kind, Object.values({ ...fields, ...lists }).map(formatValue));

function boxesOn({ plot, pen }: Sheet, { course }: Arrow, text: string): Box[] {
  const width = pen.widthOf(text) + 2 * PADDING;
  const half = pen.size / 2 + 1;
  return SHARES.map((share) => pointOn(course, share))
    .filter(([x]) => x >= plot.left && x <= plot.right)
    .map(([x, y]) => {
      const left = clamp(x - width / 2, plot.left, plot.right - width);
      return { left, right: left + width, top: y - half, bottom: y + half };
    });
}

const covers = ({ left, right, top, bottom }: Box, { course, points }: Candidate): boolean =>
  course.start[0] < right &&
  course.end[0] > left &&
  points.some(([x, y]) => x > left && x < right && y > top && y < bottom);

/** Earlier arrows choose first. */
function placeLabels(sheet: Sheet, arrows: readonly Candidate[]): Map<Candidate, Label> {
  const { plot, band, nodes } = sheet;
  const taken = Array.from(nodes.ranks, (_, slot): Box => {
    const y = sheet.yOf(slot);
    return { ...plot, top: y - band / 2, bottom: y + band / 2 };
  });
  for (const { course } of arrows.filter(({ flight }) => flight.fate === 'lost')) {
    const [x, y] = course.end;
    taken.push({
      left: x - CROSS_ARM,
      right: x + CROSS_ARM,
      top: y - CROSS_ARM,
      bottom: y + CROSS_ARM,
    });
  }
  const labels = new Map<Candidate, Label>();
  const said = new Set<string>();

  function place(arrow: Candidate, text: string): void {
    const isRepeat = said.has(arrow.saying);
    // Covering an arrow that says the same does no harm, but is no reason to say it twice.
    const others = arrows.filter((other) =>
      isRepeat ? other !== arrow : other.text !== arrow.text,
    );
    const [best] = boxesOn(sheet, arrow, text)
      .filter((box) => !taken.some((other) => overlap(box, other)))
      .map((box) => ({ box, covered: others.filter((other) => covers(box, other)).length }))
      .sort((a, b) => a.covered - b.covered);
    if (!best || (isRepeat && best.covered > 0)) return;
    taken.push(best.box);
    labels.set(arrow, { text, box: best.box });
    said.add(arrow.saying);
  }

  // Everything is said once, in full or by its kind, before anything is said again.
  for (const arrow of arrows) if (!said.has(arrow.saying)) place(arrow, arrow.text);
  for (const arrow of arrows) {
    if (!said.has(arrow.saying)) place(arrow, arrow.flight.message.kind);
  }
  for (const arrow of arrows) if (!labels.has(arrow)) place(arrow, arrow.text);
  return labels;
}

/** Labels stand still from round to round, unless the current round's would find no room. */
function chooseLabels(sheet: Sheet, arrows: readonly Candidate[]): Map<Candidate, Label> {
  const now = arrows.filter(({ flight }) => flight.leaves === sheet.current);
  const steady = placeLabels(sheet, arrows);
  const inFull = now.filter((arrow) => steady.get(arrow)?.text === arrow.text);
  const said = new Set(inFull.map(({ saying }) => saying));
  if (now.every(({ saying }) => said.has(saying))) return steady;
  return placeLabels(sheet, [...new Set([...now, ...arrows])]);
}

export function drawLabels(sheet: Sheet, arrows: readonly Arrow[]): Map<Flight, SVGElement> {
  const { pen, theme, current } = sheet;
  const now = arrows.filter(({ flight }) => flight.leaves === current);
  const labelled = [arrows, now].find(({ length }) => length <= MOST_LABELLED) ?? [];
  const candidates = labelled.map((arrow): Candidate => {
    const { from, leaves, message } = arrow.flight;
    const text = pen.fitted(labelOf(message), LONGEST_LABEL);
    const points = Array.from({ length: POINTS }, (_, at) => pointOn(arrow.course, at / POINTS));
    return { ...arrow, text, saying: `${from} ${leaves} ${text}`, points };
  });
  const drawn = [...chooseLabels(sheet, candidates)].map(([{ flight, colour }, { text, box }]) => {
    const { left, right, top, bottom } = box;
    const ground = { x: left, y: top, width: right - left, height: bottom - top, rx: 3 };
    const ink = { fill: deepened(colour, theme), opacity: opacityAt(sheet, flight.leaves) };
    const label = shape(
      'g',
      { class: 'label', 'pointer-events': 'none' },
      shape('rect', { ...ground, fill: theme.paper, opacity: 0.88 }),
      pen.write(text, left + PADDING, (top + bottom) / 2, ink),
    );
    return [flight, label] as const;
  });
  return new Map(drawn);
}
