import type { Connection } from '@roundtable/protocols';
import { type Model, rowOfClient, siteMarks } from '../model/model.js';

/** Open sites, and for each client its site (-1 if none is in reach) and the distance to it. */
export interface Plan {
  /** Ascending. */
  readonly open: Int32Array;
  readonly sites: Int32Array;
  readonly distances: Float64Array;
}

/** Sends every client to its nearest open site. */
export function planFor(model: Model, open: Int32Array): Plan {
  const marks = siteMarks(model, open);
  const sites = new Int32Array(model.weights.length);
  const distances = new Float64Array(sites.length);
  for (let client = 0; client < sites.length; client++) {
    const nearest = rowOfClient(model, client).nearest(marks);
    sites[client] = nearest?.rank ?? -1;
    distances[client] = nearest?.distance ?? Infinity;
  }
  return { open, sites, distances };
}

/** The plan that a protocol's nodes arrived at. Clients take the last ranks. */
export function planFrom(outputs: readonly Connection[], clientCount: number): Plan {
  const clients = outputs.slice(outputs.length - clientCount);
  return {
    open: Int32Array.from(outputs.keys()).filter((rank) => outputs[rank].isOpen),
    sites: Int32Array.from(clients, ({ site }) => site),
    distances: Float64Array.from(clients, ({ distance }) => distance),
  };
}

export function costOf(
  { openingCosts, weights }: Pick<Model, 'openingCosts' | 'weights'>,
  plan: Plan,
): { cost: number; openingCost: number; connectionCost: number } {
  const openingCost = plan.open.reduce((sum, site) => sum + openingCosts[site], 0);
  const connectionCost = plan.distances.reduce(
    (sum, distance, client) => sum + weights[client] * distance,
    0,
  );
  return { cost: openingCost + connectionCost, openingCost, connectionCost };
}
