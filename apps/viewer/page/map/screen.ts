import { formatNumber, roundStep } from '../../src/format.js';
import { find, freshContext } from '../dom.js';
import { picture } from '../svg.js';
import { currentTheme } from '../theme.js';
import type { Plane } from './plane.js';
import { svgContext } from './svg-context.js';
import type { Frame, View } from './view.js';

/** Keeps a map's canvas and scale bar up to date, drawing at most once a frame. */
export interface Screen {
  /** What is drawn has changed. */
  repaint(): void;
  /** Only the view has changed. */
  follow(): void;
  /** What is in view, as a picture that needs nothing else. */
  toSvg(): SVGElement;
}

/** A picture that takes longer than this is slid about during a gesture, and drawn after it. */
const FRAME_BUDGET_MS = 16;
const REST_MS = 120;
const LONGEST_SCALE_BAR = 110;

function showScale(bar: HTMLElement, { ruler }: Plane, view: View): void {
  const { width, height, scale, dx, dy } = view;
  const perPixel = ruler?.lengthAt((width / 2 - dx) / scale, (height / 2 - dy) / scale, 1 / scale);
  bar.hidden = !perPixel;
  if (!ruler || !perPixel) return;
  const length = roundStep(perPixel * LONGEST_SCALE_BAR);
  bar.style.width = `${length / perPixel}px`;
  bar.textContent = formatNumber(length) + ruler.suffix;
}

export function createScreen(
  root: HTMLElement,
  plane: Plane,
  currentView: () => View,
  paint: (frame: Frame) => void,
): Screen {
  const canvas = find<HTMLCanvasElement>(root, 'canvas');
  let drawn: View | undefined;
  let slow = false;
  let requested = false;
  let restTimer = 0;

  function paintOn(context: CanvasRenderingContext2D, view: View): void {
    const frame = { ...view, context, theme: currentTheme() };
    plane.paintBackdrop?.(frame);
    paint(frame);
    plane.paintOverlay?.(frame);
  }

  function toSvg(): SVGElement {
    const view = currentView();
    const svg = picture(view.width, view.height, currentTheme().land);
    paintOn(svgContext(svg, view.width, view.height), view);
    return svg;
  }

  function draw(): void {
    const started = performance.now();
    requested = false;
    drawn = currentView();
    paintOn(freshContext(canvas, drawn.width, drawn.height), drawn);
    canvas.style.transform = '';
    showScale(find(root, '.scale'), plane, drawn);
    root.setAttribute('aria-busy', 'false');
    // The canvas defers its work until the frame is shown, so the clock stops after that.
    setTimeout(() => {
      slow = performance.now() - started > FRAME_BUDGET_MS;
    });
  }

  function repaint(): void {
    clearTimeout(restTimer);
    root.setAttribute('aria-busy', 'true');
    if (!requested) requestAnimationFrame(draw);
    requested = true;
  }

  function follow(): void {
    if (!slow || !drawn) {
      repaint();
      return;
    }
    const { scale, dx, dy } = currentView();
    const factor = scale / drawn.scale;
    const shift = `${dx - drawn.dx * factor}px, ${dy - drawn.dy * factor}px`;
    canvas.style.transform = `translate(${shift}) scale(${factor})`;
    root.setAttribute('aria-busy', 'true');
    clearTimeout(restTimer);
    restTimer = setTimeout(repaint, REST_MS);
  }

  // For whoever paints the overlay.
  root.addEventListener('repaint', repaint);
  return { repaint, follow, toSvg };
}
