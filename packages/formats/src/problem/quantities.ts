// The options that say what the numbers of a file stand for.

import { type Distances, InputError, unitName } from '@roundtable/metrics';
import {
  flagFor,
  isCovers,
  QUANTITIES,
  type ReadOptions,
  readChoices,
  SCALED,
} from '../reading.js';
import { NO_LIMIT } from '../roles/amounts.js';
import { checkChoice, quoteSome } from '../wording.js';
import { type Draft, isOnGlobe, type Places } from './draft.js';

/** Applies the scales, the default capacity, the unit and `totalCosts`. */
export function withQuantities(draft: Draft, options: ReadOptions, warnings: string[]): Draft {
  checkNumbers(options);
  const { distanceScale } = options;
  const scaled = {
    ...draft,
    clients: scaledPlaces(draft.clients, options),
    sites: scaledPlaces(draft.sites, options),
    distances: distanceScale ? scaledDistances(draft.distances, distanceScale) : draft.distances,
    unit: unitOf(draft, options, warnings),
  };
  if (!options.totalCosts || isCovers(options)) return scaled;
  // A header's unit is that of the totals, so only a unit that the user names holds after dividing.
  return { ...perUnitOfDemand(scaled, warnings), unit: options.distanceUnit && scaled.unit };
}

function checkNumbers(options: ReadOptions): void {
  for (const quantity of QUANTITIES) {
    const scale = options[`${quantity}Scale`] ?? 1;
    if (Number.isFinite(scale) && scale > 0) continue;
    throw new InputError(`${flagFor(quantity, 'scale')} is ${scale}. Give a number above 0.`);
  }
  const { defaultCapacity = 0 } = options;
  if (typeof defaultCapacity === 'number' && defaultCapacity >= 0) return;
  throw new InputError(`--default-capacity is ${defaultCapacity}. Give a number from 0 up.`);
}

function scaledPlaces(places: Places, options: ReadOptions): Places {
  const amounts = { ...places.amounts };
  for (const role of SCALED) {
    const scale = options[`${role}Scale`];
    if (scale === undefined) continue;
    // Without the rounding, 1.1 thousands would be a little more than 1,100.
    amounts[role] &&= amounts[role].map((value) =>
      value === NO_LIMIT ? value : Number((value * scale).toPrecision(15)),
    );
  }
  const { defaultCapacity } = options;
  if (defaultCapacity !== undefined) {
    const given = amounts.capacity ?? new Float64Array(places.ids.length).fill(Infinity);
    amounts.capacity = given.map((capacity) => {
      if (capacity === Infinity) return defaultCapacity;
      return capacity === NO_LIMIT ? Infinity : capacity;
    });
  }
  return { ...places, amounts };
}

function scaledDistances(distances: Distances, scale: number): Distances {
  const scaled = (values: Float64Array): Float64Array => values.map((value) => value * scale);
  if (distances.kind === 'points') {
    throw new InputError('--distance-scale needs an input that lists distances. Leave it out.');
  }
  if (distances.kind !== 'graph') return { ...distances, values: scaled(distances.values) };
  const { graph } = distances;
  const lengths = scaled(graph.lengths ?? new Float64Array(graph.targets.length).fill(1));
  return { ...distances, graph: { ...graph, lengths } };
}

/** Demands stay as they are, since capacities, coverage and `unservedCost` still count them. */
function perUnitOfDemand(draft: Draft, warnings: string[]): Draft {
  const { ids, amounts } = draft.clients;
  const { demand, load = demand } = amounts;
  const totals = draft.distances;
  if (totals.kind !== 'matrix' && totals.kind !== 'pairs') {
    throw new InputError(
      '--total-costs needs a matrix or an origin-destination table. Give one, or leave it out.',
    );
  }
  const clientAt = (at: number): number =>
    totals.kind === 'pairs' ? totals.clients[at] : Math.floor(at / draft.sites.ids.length);
  const values = totals.values.map((total, at) => total / (demand?.[clientAt(at)] || 1));
  const distances = { ...totals, values };
  const idle = ids.filter((_, client) => demand?.[client] === 0);
  if (idle.length === 0) return { ...draft, distances };
  warnings.push(
    `--total-costs charges for ${quoteSome(idle, 3)} too, so a demand of 0 counts as 1 with no load.`,
  );
  const counted = { ...amounts, demand: demand?.map((value) => value || 1), load };
  return { ...draft, clients: { ...draft.clients, amounts: counted }, distances };
}

function unitOf(draft: Draft, options: ReadOptions, warnings: string[]): string | undefined {
  const { distances, unit } = draft;
  const symbol = checkChoice('--distance-unit', options.distanceUnit, readChoices.distanceUnit);
  const given = symbol && unitName(symbol);
  const isScaled = (options.distanceScale ?? 1) !== 1;
  if (given && (options.roads !== undefined || (isOnGlobe(distances) && given !== 'km'))) {
    warnings.push('--distance-unit was not used: the distances are measured, and not read.');
  } else if (given && unit && given !== unit && !isScaled) {
    warnings.push(
      `--distance-unit overrides the input's own unit, ${unit}. No value is converted.`,
    );
  } else if (!given && unit && isScaled && !options.totalCosts) {
    warnings.push(
      `--distance-scale changed the distances, but they still count as ${unit}. Name the unit ` +
        `that they now have with --distance-unit: ${readChoices.distanceUnit.join(', ')}.`,
    );
  }
  return isOnGlobe(distances) ? 'km' : (given ?? unit);
}
