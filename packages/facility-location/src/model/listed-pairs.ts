import { type Distances, InputError, limits, spaceOf } from '@roundtable/metrics';
import { type Model, modelOn, rowOfClient, siteMarks } from './model.js';

/** Nodes know one limit on distance. For them, own reaches become a table of the pairs within them. */
export function withReachesListed(model: Model): Model {
  if (!model.reaches) return model;
  const { costs, weights, missingPairs } = model;
  const everySite = siteMarks(model, costs.keys());
  const pairs = { clients: [] as number[], sites: [] as number[], values: [] as number[] };
  for (const client of weights.keys()) {
    const { count, ranks, distances } = rowOfClient(model, client).within(everySite, Infinity);
    for (let at = 0; at < count; at++) {
      pairs.clients.push(client);
      pairs.sites.push(ranks[at]);
      pairs.values.push(distances[at]);
    }
    if (pairs.values.length <= limits.cells) continue;
    throw new InputError(
      `With --reach-column, --refine distributed lists the pairs in reach, and there are more than ${limits.cells}. Use --refine full.`,
    );
  }
  const listed: Distances = {
    kind: 'pairs',
    clients: Int32Array.from(pairs.clients),
    sites: Int32Array.from(pairs.sites),
    values: Float64Array.from(pairs.values),
  };
  const space = spaceOf(listed, weights.length, costs.length);
  return { ...modelOn(model, listed, space, missingPairs), routes: undefined };
}
