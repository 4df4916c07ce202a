import { lonersAmong } from './crowding.js';
import { type Frame, onScreen, type Points } from './view.js';

export interface Dots {
  readonly points: Points;
  /** The points to draw. Later ones cover earlier ones. */
  readonly shown: Uint32Array;
  readonly colours: readonly string[];
  /** An index into `colours`. */
  readonly colourOf: (index: number) => number;
  readonly radius: number;
  /** Multiplies the radius, while there are few enough dots for sizes to be seen. */
  readonly sizeOf?: (index: number) => number;
}

/** Beyond this many, writing pixels is far quicker than asking the canvas for circles. */
const MOST_CIRCLES = 6_000;
const LONER_RADIUS = 2;

export function traceCircle(
  context: CanvasRenderingContext2D,
  [x, y]: readonly [number, number],
  radius: number,
): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

/** Opaque, in the byte order of image data. */
function asPixel(colour: string): number {
  const channel = (at: number): number => Number.parseInt(colour.slice(at, at + 2), 16);
  return new Uint32Array(Uint8Array.of(channel(1), channel(3), channel(5), 255).buffer)[0];
}

function stampDots(frame: Frame, { points, shown, colours, colourOf, radius }: Dots): void {
  const { width, height } = frame.context.canvas;
  const ratio = width / frame.width;
  const size = Math.max(2, Math.round(2 * radius * ratio));
  // The rim takes the parts of dots that hang over the edge, so no pixel needs a test.
  const stride = width + 2 * size;
  const image = new ImageData(stride, height + 2 * size);
  const pixels = new Uint32Array(image.data.buffer);
  const disc: number[] = [];
  const middle = (size - 1) / 2;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      if (Math.hypot(row - middle, column - middle) < size / 2) disc.push(row * stride + column);
    }
  }
  const inks = colours.map(asPixel);
  for (const index of shown) {
    const left = Math.round((points.x[index] * frame.scale + frame.dx) * ratio + size / 2);
    const top = Math.round((points.y[index] * frame.scale + frame.dy) * ratio + size / 2);
    if (left < 0 || top < 0 || left > width + size || top > height + size) continue;
    const ink = inks[colourOf(index)];
    for (let at = 0; at < disc.length; at++) pixels[top * stride + left + disc[at]] = ink;
  }
  const layer = document.createElement('canvas');
  layer.width = width;
  layer.height = height;
  layer.getContext('2d')?.putImageData(image, -size, -size);
  frame.context.drawImage(layer, 0, 0, frame.width, frame.height);
}

function drawCircles(frame: Frame, dots: Dots): void {
  const { context } = frame;
  for (const index of dots.shown) {
    context.fillStyle = dots.colours[dots.colourOf(index)];
    const radius = dots.radius * (dots.sizeOf?.(index) ?? 1);
    traceCircle(context, onScreen(frame, dots.points, index), radius);
    context.fill();
  }
}

export function paintDots(frame: Frame, dots: Dots): void {
  if (dots.shown.length <= MOST_CIRCLES) {
    drawCircles(frame, dots);
    return;
  }
  stampDots(frame, dots);
  // At the size that suits a crowd, an outlier would be a speck that nobody notices.
  const shown = lonersAmong(frame, dots.points, dots.shown);
  drawCircles(frame, { ...dots, shown, radius: LONER_RADIUS, sizeOf: () => 1 });
}

/** Marks the point that was picked. */
export function paintRing(frame: Frame, at: readonly [number, number], radius: number): void {
  const { context, theme } = frame;
  context.strokeStyle = theme.ink;
  context.lineWidth = 2;
  traceCircle(context, at, radius);
  context.stroke();
}
