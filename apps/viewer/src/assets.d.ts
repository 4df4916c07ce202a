// The module itself is written into `dist` by scripts/embed.js.

export interface Asset {
  readonly text: string;
  /** As a content security policy names it. */
  readonly hash: string;
}

export const script: Asset;
export const styles: Asset;
/** Of everything bundled into a page. */
export const licences: readonly { readonly name: string; readonly text: string }[];
/** Natural Earth's countries at 1:50 million, as TopoJSON text. */
export const outlines: string;
