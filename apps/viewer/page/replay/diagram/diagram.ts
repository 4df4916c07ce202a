// The space-time diagram: time runs to the right, along a line for each node.
import type { ReplayData } from '../../../src/data/types.js';
import { find, onClick } from '../../dom.js';
import { clamp } from '../../numbers.js';
import { picture } from '../../svg.js';
import { currentTheme, onAppearanceChange, type Theme } from '../../theme.js';
import type { FlightsIn } from '../flights.js';
import type { Nodes } from '../nodes.js';
import type { Shades } from '../shading.js';
import { createTimeline } from '../timeline.js';
import { createAxis } from './axis.js';
import { colourOfKind, contentsOf, drawKey } from './key.js';
import {
  BADGE_PADDING,
  drawLane,
  drawName,
  drawOutput,
  type Look,
  looksAt,
  NAME_GAP,
} from './lanes.js';
import { drawMessages } from './messages.js';
import { drawRemark, drawRuler, drawStability } from './ruler.js';
import type { Sheet } from './sheet.js';
import { penOf, textSizeFor } from './text.js';

export interface DiagramScene {
  readonly replay: ReplayData;
  readonly nodes: Nodes;
  readonly flightsIn: FlightsIn;
  shadesAt(position: number): Shades;
  onSeek(position: number): void;
  onPick(slot: number | undefined): void;
}

export interface Diagram {
  show(position: number, picked: number | undefined): void;
  toSvg(): SVGElement;
}

/** Beyond this many, a step would be slow and the picture a blot. */
const MOST_ARROWS = 1_500;
/** The most of the width that the names take, and the outputs. */
const MARGIN_SHARE = 0.2;
/** In pixels. Larger text would take room from the lines. */
const KEY_SIZE = 15;
const ZOOM_STEP = 1.5;
const CROWDED = 'Too many messages to draw all. Pick a node, or zoom in.';

export function showDiagram(root: HTMLElement, scene: DiagramScene): Diagram {
  const { replay, nodes } = scene;
  const { rounds } = replay;
  const paper = find(root, '.paper');
  const slots = [...Array(nodes.ranks.length).keys()];
  const momentAt = createTimeline(replay, slots.length);
  const axis = createAxis(rounds);
  const contents = contentsOf(rounds);
  const names = slots.map((slot) => nodes.nameOf(nodes.ranks[slot]));
  const outputs = rounds.flatMap(({ variables = [] }) =>
    variables.flatMap(({ output }) => nodes.badgeOf(output ?? undefined)?.text ?? []),
  );
  let current = 0;
  let picked: number | undefined;
  let drawn: Sheet | undefined;

  function sheetOf(theme: Theme, size: number, width: number, bottom: number): Sheet {
    const boldPen = penOf(theme, size, 700);
    const widest = (texts: readonly string[]): number =>
      Math.min(MARGIN_SHARE * width, Math.max(0, ...texts.map(boldPen.widthOf)));
    const left = widest(names) + 2 * NAME_GAP;
    const right = width - widest(outputs) - 4 * BADGE_PADDING;
    const top = 2 * size;
    // There is room above the first line for a message that its node sends itself.
    const gap = (bottom - top) / (slots.length - 0.2);
    const span = axis.spanAround(current, right - left);
    return {
      ...span,
      theme,
      nodes,
      pen: penOf(theme, size),
      boldPen,
      plot: { left, right, top, bottom },
      current,
      band: Math.min(size + 6, 0.6 * gap),
      xOf: (position) => left + span.xOf(position),
      yOf: (slot) => top + gap * (slot + 0.45),
    };
  }

  function lanesOn(sheet: Sheet): ReturnType<typeof drawLane>[] {
    const looks: Look[][] = [];
    for (let at = sheet.first; at <= sheet.last; at++) {
      const { colour } = scene.shadesAt(at);
      looks.push(looksAt(sheet.theme, nodes, momentAt(at), colour, rounds[at - 1]?.paused));
    }
    return slots.map((slot) =>
      drawLane(
        sheet,
        slot,
        looks.map((look) => look[slot]),
      ),
    );
  }

  function messagesOn(sheet: Sheet): SVGElement[] {
    const colourOf = colourOfKind(contents, sheet.theme);
    const all = scene.flightsIn(sheet.first, sheet.last, picked, MOST_ARROWS);
    if (all) return [drawMessages(sheet, all, colourOf)];
    const now = scene.flightsIn(current, current, picked, MOST_ARROWS) ?? [];
    return [drawMessages(sheet, now, colourOf), drawRemark(sheet, CROWDED)];
  }

  function toSvg(): SVGElement {
    const { clientWidth: width, clientHeight: height } = paper;
    const theme = currentTheme();
    const size = textSizeFor(width, height / slots.length);
    const { key, height: keyHeight } = drawKey(
      contents,
      theme,
      penOf(theme, Math.min(size, KEY_SIZE)),
      width,
    );
    const sheet = sheetOf(theme, size, width, height - keyHeight);
    const lanes = lanesOn(sheet);
    const moment = momentAt(current);
    // Where the lines are close, only every so many have their name.
    const stride = Math.ceil(size / (sheet.yOf(1) - sheet.yOf(0)));
    const named = slots.filter((slot) => slot % stride === 0);
    const svg = picture(width, height, theme.paper);
    svg.setAttribute('font-family', theme.font);
    key.setAttribute('transform', `translate(0 ${height - keyHeight})`);
    svg.append(
      ...drawRuler(sheet, replay),
      ...drawStability(sheet, replay.stableFrom),
      ...lanes.flatMap(({ line }) => line),
      ...messagesOn(sheet),
      ...lanes.flatMap(({ words }) => words),
      ...named.map((slot) => drawName(sheet, slot, slot === picked)),
      ...slots.flatMap((slot) => drawOutput(sheet, slot, moment, MARGIN_SHARE * width)),
      key,
    );
    drawn = sheet;
    return svg;
  }

  function draw(): void {
    if (paper.clientWidth > 0) paper.replaceChildren(toSvg());
  }

  paper.addEventListener('click', ({ clientX, clientY }) => {
    if (!drawn) return;
    const { plot, first, last, xOf, yOf } = drawn;
    const { left, top } = paper.getBoundingClientRect();
    const [x, y] = [clientX - left, clientY - top];
    if (y > plot.bottom) return;
    if (x < plot.left) {
      const slot = clamp(Math.round((y - yOf(0)) / (yOf(1) - yOf(0))), 0, slots.length - 1);
      scene.onPick(slot === picked ? undefined : slot);
      return;
    }
    let position = first;
    // A click just before a round's line, as on its number, means that round.
    while (position < last && xOf(position + 1) < x + drawn.pen.size / 2) position++;
    scene.onSeek(position);
  });
  onClick(root, '.zoom-in', () => axis.zoomBy(ZOOM_STEP));
  onClick(root, '.zoom-out', () => axis.zoomBy(1 / ZOOM_STEP));
  onClick(root, '.zoom-fit', axis.showAll);
  onClick(root, '.zoom', draw);
  onAppearanceChange(paper, draw);

  return {
    toSvg,
    show(position, slot) {
      current = position;
      picked = slot;
      draw();
    },
  };
}
