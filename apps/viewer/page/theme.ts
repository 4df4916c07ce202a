export const PALETTE_SIZE = 10;
export const RAMP_SIZE = 9;

/** The style sheet's colours, for drawing on a canvas. All are written as #rrggbb. */
export interface Theme {
  readonly ink: string;
  readonly paper: string;
  readonly muted: string;
  readonly faint: string;
  readonly rule: string;
  readonly danger: string;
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
    accent: colour('accent'),
    land: colour('land'),
    sea: colour('sea'),
    border: colour('border'),
    palette: Array.from({ length: PALETTE_SIZE }, (_, index) => colour(`colour-${index}`)),
    ramp: Array.from({ length: RAMP_SIZE }, (_, index) => colour(`ramp-${index}`)),
    font: style.fontFamily,
  };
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
