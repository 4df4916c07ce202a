// Lets the painters of a canvas draw an SVG. The libraries for this set inline styles, which the
// page's content security policy forbids.
import { freshContext } from '../dom.js';
import { type Attributes, MIDDLE_TO_BASELINE, rounded, shape } from '../svg.js';

const ANCHORS: Readonly<Record<string, string>> = { center: 'middle', right: 'end' };

/** A real context keeps the styles and measures text. What it is told to draw goes into `svg`. */
export function svgContext(
  svg: SVGElement,
  width: number,
  height: number,
): CanvasRenderingContext2D {
  const context = freshContext(document.createElement('canvas'), width, height);
  let path = '';
  const spot = (x: number, y: number): string => `${rounded(x)} ${rounded(y)}`;
  const opacity = (): number | undefined =>
    context.globalAlpha < 1 ? context.globalAlpha : undefined;
  const filled = (): Attributes => ({ fill: `${context.fillStyle}`, opacity: opacity() });
  const stroked = (): Attributes => ({
    fill: 'none',
    stroke: `${context.strokeStyle}`,
    'stroke-width': context.lineWidth,
    'stroke-linejoin': context.lineJoin,
    'stroke-linecap': context.lineCap,
    'stroke-dasharray': context.getLineDash().join(' ') || undefined,
    opacity: opacity(),
  });

  function write(text: string, x: number, y: number, paint: Attributes): void {
    const [, weight, size, family] = /^(?:(\w+) )?([\d.]+)px (.*)$/.exec(context.font) ?? [];
    const drop = context.textBaseline === 'middle' ? MIDDLE_TO_BASELINE * Number(size) : 0;
    const font = { 'font-weight': weight, 'font-size': size, 'font-family': family };
    const place = { x, y: y + drop, 'text-anchor': ANCHORS[context.textAlign] };
    svg.append(shape('text', { ...place, ...font, ...paint }, text));
  }

  return Object.assign(context, {
    beginPath(): void {
      path = '';
    },
    moveTo(x: number, y: number): void {
      path += `M${spot(x, y)}`;
    },
    lineTo(x: number, y: number): void {
      path += `L${spot(x, y)}`;
    },
    /** The painters draw only whole circles. */
    arc(x: number, y: number, radius: number): void {
      const halfTo = (end: number): string => `A${spot(radius, radius)} 0 0 1 ${spot(end, y)}`;
      path += `M${spot(x + radius, y)}${halfTo(x - radius)}${halfTo(x + radius)}Z`;
    },
    fill(rule?: CanvasFillRule): void {
      if (path) svg.append(shape('path', { d: path, 'fill-rule': rule, ...filled() }));
    },
    stroke(): void {
      if (path) svg.append(shape('path', { d: path, ...stroked() }));
    },
    fillRect(x: number, y: number, across: number, down: number): void {
      svg.append(shape('rect', { x, y, width: across, height: down, ...filled() }));
    },
    fillText: (text: string, x: number, y: number) => write(text, x, y, filled()),
    strokeText: (text: string, x: number, y: number) => write(text, x, y, stroked()),
    drawImage(layer: HTMLCanvasElement, x: number, y: number, across: number, down: number): void {
      const place = { x, y, width: across, height: down };
      svg.append(shape('image', { href: layer.toDataURL(), ...place, opacity: opacity() }));
    },
  });
}
