import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import { clamp } from '../numbers.js';
import type { Plane } from './plane.js';
import { type Box, boxAround, type View } from './view.js';

/** Which part of a plane is in view. It follows drags, wheels and pinches by itself. */
export interface Camera {
  view(): View;
  /** Follows a change in the surface's size. */
  resize(): void;
  /** Brings a box into view; by default, all the points. */
  fit(box?: Box): void;
  zoomBy(factor: number): void;
  panBy(right: number, down: number): void;
}

const DEEPEST_ZOOM = 20_000;

export function createCamera(surface: HTMLElement, plane: Plane, onMove: () => void): Camera {
  const everything = boxAround(plane);
  const target = select(surface);
  let width = 0;
  let height = 0;
  let moved = false;

  function scaleToFit({ left, right, top, bottom }: Box): number {
    // The sides get more, for the buttons and the labels.
    const margin = Math.min(plane.margin ?? 0, width / 5, height / 5);
    const roomAcross = width - Math.max(2 * margin, Math.min(120, width / 7));
    const roomDown = height - Math.max(2 * margin, Math.min(64, height / 8));
    return Math.min(roomAcross / (right - left), roomDown / (bottom - top));
  }

  function homeScale(): number {
    const scale = scaleToFit(everything);
    return Number.isFinite(scale) ? scale : Math.min(width, height) / plane.defaultSpan;
  }

  function view(): View {
    const { k, x, y } = zoomTransform(surface);
    return { width, height, scale: k, dx: x, dy: y };
  }

  const behaviour = zoom<HTMLElement, unknown>()
    .clickDistance(4)
    .filter((event: MouseEvent | WheelEvent) => {
      if (!(event instanceof WheelEvent)) return !event.button && !event.ctrlKey;
      // With everything in view, the wheel goes on scrolling the page.
      return event.ctrlKey || event.deltaY < 0 || view().scale > homeScale() * 1.001;
    })
    .on('zoom', ({ sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
      if (sourceEvent) moved = true;
      onMove();
    });
  target.call(behaviour);

  function centreOn(x: number, y: number, scale: number): void {
    const transform = zoomIdentity.translate(width / 2, height / 2).scale(scale);
    behaviour.transform(target, transform.translate(-x, -y));
  }

  function fit(box: Box = everything): void {
    const home = homeScale();
    moved = box !== everything;
    // A part gets some of its surroundings, and a lone point is not magnified without end.
    const part = Number.isFinite(scaleToFit(box)) ? 0.7 * scaleToFit(box) : 8 * home;
    const scale = moved ? clamp(part, home, DEEPEST_ZOOM * home) : home;
    centreOn((box.left + box.right) / 2, (box.top + box.bottom) / 2, scale);
  }

  return {
    view,
    fit,
    resize() {
      const before = view();
      width = Math.max(1, surface.clientWidth);
      height = Math.max(1, surface.clientHeight);
      const home = homeScale();
      behaviour.scaleExtent([Math.min(home / 2, width / plane.contextSpan), DEEPEST_ZOOM * home]);
      const { scale, dx, dy } = before;
      if (moved) centreOn((before.width / 2 - dx) / scale, (before.height / 2 - dy) / scale, scale);
      else fit();
    },
    zoomBy(factor) {
      moved = true;
      behaviour.scaleBy(target, factor);
    },
    panBy(right, down) {
      moved = true;
      behaviour.translateBy(target, -right / view().scale, -down / view().scale);
    },
  };
}
