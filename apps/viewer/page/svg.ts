import { element } from './dom.js';

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Of the font's size. Not every program that opens an SVG knows `dominant-baseline`. */
export const MIDDLE_TO_BASELINE = 0.33;

/** A hundredth of a pixel is finer than any screen or printer shows. */
export const rounded = (value: number): number => Math.round(100 * value) / 100;

/** XML cannot hold control characters or half a surrogate pair, even escaped. */
const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Strings become text nodes, so a name is never read as markup. */
export function shape(
  tag: keyof SVGElementTagNameMap,
  attributes: Attributes,
  ...children: readonly (Node | string)[]
): SVGElement {
  const created = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    created.setAttribute(name, typeof value === 'number' ? `${rounded(value)}` : value);
  }
  created.append(...children);
  return created;
}

/** An SVG with a ground of its own, so that it reads on a slide of any colour. */
export function picture(width: number, height: number, ground: string): SVGElement {
  const viewBox = `0 0 ${width} ${height}`;
  return shape('svg', { width, height, viewBox }, shape('rect', { width, height, fill: ground }));
}

export function saveSvg(svg: SVGElement, name: string): void {
  const text = new XMLSerializer().serializeToString(svg).replace(NOT_IN_XML, '\ufffd');
  const link = element('a', '');
  link.href = URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' }));
  link.download = `${name}.svg`;
  link.click();
}
