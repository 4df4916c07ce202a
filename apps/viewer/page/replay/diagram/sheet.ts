import type { Box } from '../../map/view.js';
import type { Theme } from '../../theme.js';
import type { Nodes } from '../nodes.js';
import type { Span } from './axis.js';
import type { Pen } from './text.js';

/** Everything that a part of the diagram needs to draw itself. */
export interface Sheet extends Span {
  readonly theme: Theme;
  readonly nodes: Nodes;
  readonly pen: Pen;
  readonly boldPen: Pen;
  /** Where the lines and the arrows are. `xOf` and `yOf` give points of the whole picture. */
  readonly plot: Box;
  /** The position of the slider. */
  readonly current: number;
  /** The thickness of a node's line. */
  readonly band: number;
  yOf(slot: number): number;
}

/** The first round of a span may have begun before the left edge. Half a pixel allows for rounding. */
export const beginsInView = ({ xOf, plot }: Sheet, position: number): boolean =>
  xOf(position) > plot.left - 0.5;

/** What is yet to happen is pale, so that a lecture can step toward it. */
export const opacityAt = ({ current }: Sheet, position: number): number | undefined =>
  position > current ? 0.28 : undefined;
