// The bundler evaluates this file and keeps only the values, so they must be plain data.
import { rulingSets } from '@roundtable/protocols';

export { readChoices } from '@roundtable/formats';
export { costKinds, graphKinds, problemKinds } from '@roundtable/metrics';
export const rulingSetNames = Object.keys(rulingSets) as (keyof typeof rulingSets)[];
