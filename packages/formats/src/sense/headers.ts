import type { Draft } from '../problem/draft.js';
import { type Context, flagFor, QUANTITIES, type Quantity, type ReadOptions } from '../reading.js';
import { rateIn, scaleIn } from '../roles/header-notes.js';
import { namesTariff, spacedWords, unitNamed } from '../tables/number-spelling.js';
import { quote, quoteSome } from '../wording.js';

/** Quotes each header in use that says its numbers are not what the solver takes them for. */
export function doubtsAboutHeaders(
  { clients, distances }: Draft,
  contexts: readonly Context[],
  options: ReadOptions,
): string[] {
  const headersOf = (quantity: Quantity): string[] =>
    contexts.flatMap(({ columns, captions }) => captions[quantity] ?? columns[quantity] ?? []);
  const remarks = QUANTITIES.flatMap((quantity) => {
    const headers = [...new Set(headersOf(quantity))];
    return [
      ...scaleRemark(quantity, headers, options),
      ...headers.flatMap((header) => rateRemark(quantity, header, options)),
    ];
  });
  const [header = ''] = headersOf('distance');
  const isWeighted =
    distances.kind !== 'graph' && clients.amounts.demand?.some((demand) => demand !== 1);
  if (isWeighted && options.totalCosts === undefined && namesTotals(header, contexts[0])) {
    remarks.push(
      `The values under ${quote(header)} were multiplied by each client's demand. If they are ` +
        'what serving the whole client costs, pass --total-costs.',
    );
  }
  return remarks;
}

function scaleRemark(quantity: Quantity, headers: string[], options: ReadOptions): string[] {
  const [scale = 1, other] = new Set(headers.map(scaleIn));
  if (other !== undefined) {
    return [`The headers ${quoteSome(headers)} differ in scale. Write their values in one scale.`];
  }
  if (scale === 1 || options[`${quantity}Scale`] !== undefined) return [];
  return [
    `The header ${quote(headers[0])} states a scale, but its values were read as they stand. ` +
      `To multiply them, pass ${flagFor(quantity, 'scale')} ${scale}.`,
  ];
}

function rateRemark(quantity: Quantity, header: string, options: ReadOptions): string[] {
  const rate = rateIn(header);
  if (rate === undefined || options[`${quantity}Scale`] !== undefined) return [];
  // A handling cost is a rate for each unit by its nature.
  if (quantity === 'handling' && rate === 'unit') return [];
  const opening = `The header ${quote(header)} states a rate`;
  if (quantity === 'distance') {
    // A distance is what a unit of demand pays, so only a price for each km or hour is amiss.
    if (!namesTariff(header)) return [];
    return [`${opening}, but was read as the distance. Choose another with --distance-column.`];
  }
  if (quantity === 'cost' && rate === 'unit') {
    return [
      `${opening}, but was read as what a site pays once, to open. If it is charged for each unit ` +
        `served, pass --handling-column ${quote(header)} --opening-cost 0, or what opening does cost.`,
    ];
  }
  const flag = flagFor(quantity, 'scale');
  return [
    `${opening}. Demands, capacities and costs must be for the same period and unit: convert ` +
      `this one with ${flag}, or pass ${flag} 1 if it is right.`,
  ];
}

function namesTotals(header: string, { seen }: Context): boolean {
  // QGIS calls the length of a route its total cost, and lists the parts beside it.
  if (seen.cells?.headers.includes('network_cost')) return false;
  const isMoney = /\b(costs?|price|freight|spend|charges?)\b/.test(spacedWords(header));
  return isMoney && rateIn(header) !== 'unit' && unitNamed(header) === undefined;
}
