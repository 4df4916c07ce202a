import { isSymmetric } from '@roundtable/metrics';
import type { Model } from './model.js';

/** Distances compared in the search for a broken triangle inequality. */
const METRIC_CHECK_BUDGET = 2_000_000;
const FACTOR = "so the paper's approximation factor does not apply. The lower bound still holds.";

export const ASYMMETRIC = `Distances differ by direction, ${FACTOR} Each is used as given.`;

export const UNCHECKED =
  "No host can check private rows for the triangle inequality, which the paper's approximation " +
  'factor needs. The lower bound holds without it.';

export function unreachable(pairs: number): string {
  const which = pairs === 1 ? '1 client-site pair has' : `${pairs} client-site pairs have`;
  return `${which} no distance and cannot be used, ${FACTOR}`;
}

export function warningsFor(model: Model): string[] {
  const warnings = model.missingPairs > 0 ? [unreachable(model.missingPairs)] : [];
  if (!isSymmetric(model.distances)) return [...warnings, ASYMMETRIC];
  if (warnings.length > 0 || !breaksTriangles(model)) return warnings;
  return [`The costs break the triangle inequality (they are not metric), ${FACTOR}`];
}

/**
 * In a metric, two clients' distances to any site differ by no more than the shortest way between
 * them through a site. A large table is checked on a sample of the pairs of clients, nearest first.
 */
function breaksTriangles({ distances, weights, costs }: Model): boolean {
  if (distances.kind === 'points' || distances.kind === 'graph') return false;
  const clients = weights.length;
  const sites = costs.length;
  let { values } = distances;
  if (distances.kind === 'pairs') {
    values = new Float64Array(clients * sites);
    for (const [pair, value] of distances.values.entries()) {
      values[distances.clients[pair] * sites + distances.sites[pair]] = value;
    }
  }
  // Large whole numbers are taken to be rounded, which may move the four distances by 2 in all.
  const rounding = values.some((value) => value >= 100) && values.every(Number.isInteger) ? 2 : 0;

  const disagree = (a: number, b: number): boolean => {
    let widest = 0;
    let shortest = Infinity;
    for (let site = 0; site < sites; site++) {
      const one = values[a * sites + site];
      const other = values[b * sites + site];
      if (Math.abs(one - other) > widest) widest = Math.abs(one - other);
      if (one + other < shortest) shortest = one + other;
    }
    return widest > shortest * (1 + 1e-9) + rounding;
  };

  const previousAt = new Int32Array(sites).fill(-1);
  const isSquare = distances.kind === 'matrix' && distances.samePoints;
  const partners = Math.min(clients >> 1, Math.ceil(METRIC_CHECK_BUDGET / values.length));
  for (let client = 0; client < clients; client++) {
    let nearest = isSquare && client === 0 ? sites - 1 : 0;
    for (let site = 0; site < sites; site++) {
      const isCloser = values[client * sites + site] < values[client * sites + nearest];
      if (isCloser && !(isSquare && site === client)) nearest = site;
    }
    const closest = isSquare ? nearest : previousAt[nearest];
    previousAt[nearest] = client;
    if (closest >= 0 && disagree(client, closest)) return true;
    for (let step = 1; step <= partners; step++)
      if (disagree(client, (client + step) % clients)) return true;
  }
  return false;
}
