// The signs for faults, as they stand in the diagram and in its key.
import { rounded, shape } from '../../svg.js';
import type { Theme } from '../../theme.js';

export type Fault = 'crash' | 'restart' | 'pause';

/** Within a circle of radius 10 around the origin. */
const GLYPHS: Readonly<Record<Fault, string>> = {
  crash: 'M-4-4L4 4M-4 4L4-4',
  restart: 'M4.6 1.6A4.8 4.8 0 1 1 3.6-3.3M4.6-5.4V-1.9H1.1',
  pause: 'M-2.6-4.2V4.2M2.6-4.2V4.2',
};

export function faultSign(
  fault: Fault,
  theme: Theme,
  x: number,
  y: number,
  radius: number,
): SVGElement {
  const fill = { crash: theme.danger, restart: theme.accent, pause: theme.caution }[fault];
  const transform = `translate(${rounded(x)} ${rounded(y)}) scale(${rounded(radius / 10)})`;
  const stroke = { stroke: theme.paper, 'stroke-width': 2, 'stroke-linecap': 'round' };
  return shape(
    'g',
    { class: fault, transform },
    shape('circle', { r: 10, fill }),
    shape('path', { d: GLYPHS[fault], fill: 'none', ...stroke }),
  );
}
