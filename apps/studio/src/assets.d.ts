// The module itself is written into `dist` by scripts/embed.js.
import type { Asset } from '@roundtable/viewer/parts';

export const script: Asset;
export const styles: Asset;
export const worker: string;
/** The licences of the libraries in the script and the worker. */
export const notices: string;
/** examples/cities.csv. */
export const example: string;
