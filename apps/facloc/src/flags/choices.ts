// The bundler evaluates this file and keeps only the values, so they must be plain data.
import { networkKinds, problemKinds } from '@roundtable/metrics';
import { rulingSets } from '@roundtable/protocols';

export { readChoices } from '@roundtable/formats';
export { costKinds, graphKinds, problemKinds } from '@roundtable/metrics';
/** The networks by their names in `generate`, where `grid` and `tree` are problems. */
export const networkNames = Object.fromEntries(
  networkKinds.map((kind) => [
    problemKinds.some((name) => name === kind) ? `${kind}-graph` : kind,
    kind,
  ]),
);
export const rulingSetNames = Object.keys(rulingSets) as (keyof typeof rulingSets)[];
