import { InfeasibleError, listIds } from '../errors.js';
import type { Terms } from '../options.js';
import { type Model, rowOfClient, siteMarks } from './model.js';

/** Throws if some client has no site at all that it may use. */
export function checkReach(model: Model, terms: Terms): void {
  if (!model.hasGaps) return;
  const allowed = siteMarks(model, model.sites);
  const stranded = model.clientIds.filter(
    (_, client) => !rowOfClient(model, client).nearest(allowed),
  );
  if (stranded.length > 0) throw outOfReach(stranded, terms);
}

export function outOfReach(
  clients: readonly string[],
  { maxDistance, forbid }: Terms,
): InfeasibleError {
  const named = listIds(clients);
  const who =
    clients.length === 1 ? `Client ${named} has` : `${clients.length} clients, ${named}, have`;
  const within = maxDistance === undefined ? 'in reach' : `within --max-distance ${maxDistance}`;
  const remedies = [
    maxDistance === undefined ? 'Add the missing distances' : 'Raise --max-distance',
    forbid?.length ? 'forbid fewer sites' : 'add a site nearby',
  ];
  return new InfeasibleError(`${who} no site ${within}. ${remedies.join(', or ')}.`);
}
