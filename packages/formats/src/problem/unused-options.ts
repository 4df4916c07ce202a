import { InputError } from '@roundtable/metrics';
import { type Context, isCapacitated, type ReadOptions, type Role } from '../reading.js';
import { quote } from '../wording.js';
import type { Draft } from './draft.js';

/** An option that changed nothing is a mistake that the user should hear of. */
export function checkColumnOptions(
  contexts: readonly Context[],
  format: string,
  options: ReadOptions = contexts[0].options,
): void {
  for (const [option, wanted] of Object.entries(options)) {
    if (!option.endsWith('Column') || wanted === undefined) continue;
    const role = option.slice(0, -'Column'.length) as Role;
    if (role === 'cost' && options.ignoreCosts) continue;
    if (contexts.some(({ matched }) => matched.has(role))) continue;
    const files = contexts
      .slice(1)
      .map(({ of }) => ` or in --${of}`)
      .join('');
    throw new InputError(
      `--${role}-column ${quote(wanted)} matches no column with that role in the input ` +
        `(${format})${files}. Correct the name, or leave the flag out.`,
    );
  }
}

/** What was asked for must have been found. Returns a warning for each option that did nothing. */
export function checkOptions(
  { sites, distances }: Draft,
  format: string,
  options: ReadOptions,
): string[] {
  if (isCapacitated(options) && options.capacity === undefined && !sites.amounts.capacity) {
    throw new InputError(
      'The sites have no capacities. Name their column with --capacity-column, or give all the same with --capacity.',
    );
  }
  if (sites.amounts.baseline?.includes(1) === false) {
    throw new InputError(
      `--baseline-column ${quote(options.baselineColumn ?? '')} marks no site. Write yes for today's.`,
    );
  }
  const isMatrix = format.endsWith('matrix');
  const idle = {
    '--transpose was not used: the input is no matrix': options.transpose && !isMatrix,
    '--unreachable was not used: the input lists no distances':
      options.unreachable !== undefined && !isMatrix && distances.kind !== 'pairs',
    '--load-column counts only with --capacitated':
      options.loadColumn !== undefined && !isCapacitated(options),
  };
  return Object.entries(idle).flatMap(([remark, isIdle]) => (isIdle ? `${remark}.` : []));
}
