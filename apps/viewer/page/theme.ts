export const PALETTE_SIZE = 10;
export const RAMP_SIZE = 9;
/** The colour of the palette that is nearest to that of a crash or a loss. */
export const RED = 3;

/** The style sheet's colours, for drawing on a canvas. All are written as #rrggbb. */
export interface Theme {
  readonly ink: string;
  readonly paper: string;
  readonly muted: string;
  readonly faint: string;
  readonly rule: string;
  readonly danger: string;
  readonly caution: string;
  readonly mark: string;
  readonly accent: string;
  readonly land: string;
  readonly sea: string;
  readonly border: string;
  readonly palette: readonly string[];
  /** From a low value to a high one. */
  readonly ramp: readonly string[];
  readonly font: string;
}

export function currentTheme(): Theme {
  const style = getComputedStyle(document.body);
  const colour = (name: string): string =>
    style
      .getPropertyValue(`--${name}`)
      .trim()
      // The minifier shortens colours where it can.
      .replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
  return {
    ink: colour('ink'),
    paper: colour('paper'),
    muted: colour('muted'),
    faint: colour('faint'),
    rule: colour('rule'),
    danger: colour('danger'),
    caution: colour('caution'),
    mark: colour('mark'),
    accent: colour('accent'),
    land: colour('land'),
    sea: colour('sea'),
    border: colour('border'),
    palette: Array.from({ length: PALETTE_SIZE }, (_, index) => colour(`colour-${index}`)),
    ramp: Array.from({ length: RAMP_SIZE }, (_, index) => colour(`ramp-${index}`)),
    font: style.fontFamily,
  };
}

/** The colour that lies a `share` of the way from one to another. */
export function mixed(from: string, to: string, share: number): string {
  const channels = [1, 3, 5].map((at) => {
    const [start, end] = [from, to].map((hex) => Number.parseInt(hex.slice(at, at + 2), 16));
    return Math.round(start + share * (end - start));
  });
  return `#${channels.map((value) => value.toString(16).padStart(2, '0')).join('')}`;
}

/** Calls `redraw` once `target` has a size, and again when that size or the theme changes. */
export function onAppearanceChange(target: Element, redraw: () => void): void {
  new ResizeObserver(redraw).observe(target);
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', redraw);
}

export function swatch(colour: number, set: 'colour' | 'ramp' = 'colour'): HTMLElement {
  const mark = document.createElement('i');
  mark.className = 'swatch';
  mark.style.background = `var(--${set}-${colour})`;
  return mark;
}
