import { InputError } from '@roundtable/metrics';
import {
  CLIENT_AMOUNTS,
  type Context,
  countsLoads,
  flagFor,
  isCapacitated,
  isCovers,
  nounFor,
  type ReadOptions,
  type Role,
  readChoices,
  SCALED,
  type Source,
} from '../reading.js';
import { checkChoice, quote } from '../wording.js';
import type { Draft } from './draft.js';

/** `sources` are the input and the files of sites. */
export function checkBeforeReading(options: ReadOptions, sources: readonly Source[]): void {
  checkChoice('--direction', options.direction, readChoices.direction);
  const idle = (['travel', 'measure', 'roadsLayer'] as const).find((key) => options[key]);
  if (idle !== undefined && options.roads === undefined) {
    const flag = idle === 'roadsLayer' ? 'roads-layer' : idle;
    throw new InputError(`--${flag} applies only to roads. Add --roads, or leave it out.`);
  }
  const all = [
    ...sources,
    options.keepSites,
    options.clients,
    options.suppliers,
    options.roads,
  ].flat();
  if (all.filter((source) => source === '-').length > 1) {
    throw new InputError(
      'Standard input can be only one of the input, --sites, --clients, --suppliers and --roads. Name the others.',
    );
  }
}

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
    const files = [...new Set(contexts.slice(1).map(({ of }) => ` or in --${of}`))].join('');
    throw new InputError(
      `${flagFor(role, 'column')} ${quote(wanted)} matches no column with that role in the input ` +
        `(${format})${files}. Correct the name, or leave the flag out.`,
    );
  }
}

/** What was asked for must have been found. Returns a warning for each option that did nothing. */
export function checkOptions(
  { clients, sites, distances, hasJunctions }: Draft,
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
  const isMatrix = /matrix$/i.test(format);
  const idle = {
    '--transpose was not used: the input is no matrix': options.transpose && !isMatrix,
    '--unreachable was not used: the input lists no distances':
      options.unreachable !== undefined && !isMatrix && distances.kind !== 'pairs' && !hasJunctions,
    '--total-costs was not used: a table of covers holds no costs':
      options.totalCosts && isCovers(options),
    '--distance-scale was not used: a table of covers holds no distances':
      options.distanceScale && isCovers(options),
    '--load-column counts only with --capacitated or a least load':
      options.loadColumn !== undefined && !countsLoads(options),
    '--direction was not used: it is for roads and pairs. If the rows of a matrix are the sites, pass --transpose':
      options.direction?.toLowerCase() === 'from-sites' &&
      options.roads === undefined &&
      distances.kind !== 'pairs',
    '--default-capacity was not used: --capacity overrides it':
      options.defaultCapacity !== undefined && options.capacity !== undefined,
    '--keep-column marks no site': options.keepColumn && sites.amounts.keep?.includes(1) === false,
    '--forbid-column marks no site': sites.amounts.forbid?.includes(1) === false,
  };
  const unscaled = [...SCALED, 'reach' as const].filter((role) => {
    const { amounts } = CLIENT_AMOUNTS.some((own) => own === role) ? clients : sites;
    return options[`${role}Scale`] !== undefined && !amounts[role];
  });
  return [
    ...Object.entries(idle).flatMap(([remark, isIdle]) => (isIdle ? `${remark}.` : [])),
    ...unscaled.map((role) =>
      role === 'capacity' && !isCapacitated(options)
        ? '--capacity-scale counts only with --capacitated.'
        : `${flagFor(role, 'scale')} was not used: no ${nounFor(role)} was read from a file.`,
    ),
  ];
}
