import { find, onClick } from '../dom.js';
import { onAppearanceChange } from '../theme.js';
import { createCamera } from './camera.js';
import { type Details, fillCard, placeCard } from './card.js';
import type { Plane } from './plane.js';
import { createScreen } from './screen.js';
import type { Box, Frame, Probe } from './view.js';

/** What a map shows. An item is whatever can be pointed at. */
export interface Scene<Item> {
  readonly plane: Plane;
  paint(frame: Frame, picked: Item | undefined): void;
  itemAt(probe: Probe): Item | undefined;
  describe(item: Item): Details;
  onPick?(item: Item | undefined): void;
}

export interface InteractiveMap<Item> {
  /** Draws again after the scene has changed. */
  refresh(): void;
  pick(item: Item | undefined): void;
  /** Picks an item and takes the reader to it. */
  reveal(item: Item, box: Box): void;
  toSvg(): SVGElement;
}

const PAN_PIXELS = 60;
const MOUSE_REACH = 12;
const FINGER_REACH = 22;

/** Makes a map frame answer to mouse, touch and keyboard. */
export function showMap<Item>(root: HTMLElement, scene: Scene<Item>): InteractiveMap<Item> {
  const surface = find(root, '.surface');
  const tooltip = find(root, '.tooltip');
  let picked: Item | undefined;

  const camera = createCamera(surface, scene.plane, () => {
    fillCard(tooltip, undefined);
    screen.follow();
  });
  const screen = createScreen(root, scene.plane, camera.view, (frame) =>
    scene.paint(frame, picked),
  );
  const detailsOf = (item: Item | undefined): Details | undefined =>
    item === undefined ? undefined : scene.describe(item);

  function refresh(): void {
    fillCard(tooltip, undefined);
    fillCard(find(root, '.picked'), detailsOf(picked));
    screen.repaint();
  }

  function pick(item: Item | undefined): void {
    picked = item;
    scene.onPick?.(item);
    refresh();
  }

  function probeAt({ clientX, clientY }: MouseEvent, reach: number): Probe {
    const { left, top } = surface.getBoundingClientRect();
    return { view: camera.view(), x: clientX - left, y: clientY - top, reach };
  }

  function pickCentre(): void {
    const view = camera.view();
    pick(scene.itemAt({ view, x: view.width / 2, y: view.height / 2, reach: Infinity }));
  }

  const keys: Readonly<Record<string, (() => void) | undefined>> = {
    ArrowLeft: () => camera.panBy(-PAN_PIXELS, 0),
    ArrowRight: () => camera.panBy(PAN_PIXELS, 0),
    ArrowUp: () => camera.panBy(0, -PAN_PIXELS),
    ArrowDown: () => camera.panBy(0, PAN_PIXELS),
    '+': () => camera.zoomBy(2),
    '=': () => camera.zoomBy(2),
    '-': () => camera.zoomBy(0.5),
    '0': () => camera.fit(),
    Enter: pickCentre,
    Escape: () => pick(undefined),
  };

  surface.addEventListener('keydown', (event) => {
    const action = keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  surface.addEventListener('pointermove', (event) => {
    if (event.pointerType === 'touch' || event.buttons !== 0) return;
    const probe = probeAt(event, MOUSE_REACH);
    const item = scene.itemAt(probe);
    surface.classList.toggle('pointing', item !== undefined);
    fillCard(tooltip, detailsOf(item));
    placeCard(tooltip, surface, probe.x, probe.y);
  });
  surface.addEventListener('pointerleave', () => fillCard(tooltip, undefined));
  surface.addEventListener('click', (event) => {
    const reach = matchMedia('(pointer: coarse)').matches ? FINGER_REACH : MOUSE_REACH;
    pick(scene.itemAt(probeAt(event, reach)));
  });
  onClick(root, '.zoom-in', () => camera.zoomBy(2));
  onClick(root, '.zoom-out', () => camera.zoomBy(0.5));
  onClick(root, '.zoom-fit', () => camera.fit());
  camera.resize();
  onAppearanceChange(surface, () => {
    camera.resize();
    screen.repaint();
  });

  return {
    refresh,
    pick,
    toSvg: screen.toSvg,
    reveal(item, box) {
      camera.fit(box);
      pick(item);
      root.scrollIntoView({ block: 'nearest' });
      surface.focus({ preventScroll: true });
    },
  };
}
