// The solver's runs on the engine.
import { type Protocol, type RunResult, type RunSettings, run } from '@roundtable/core';
import type { FacilityInstance, OwnRows } from '@roundtable/protocols';
import type { Model } from '../model/model.js';
import { surcharged } from '../question/costs.js';
import type { SolveOptions } from '../question/options.js';

/** Runs a protocol on the problem, with `surcharge` on every opening cost and `extra` in its instance. */
export type Engine = <Output>(
  protocol: Protocol<never, Output>,
  request: { readonly surcharge?: number; readonly extra?: object },
  settings: RunSettings,
) => Promise<RunResult<Output>>;

/** `instanceFor` gives either a whole instance, or terms that each host applies to its own rows. */
export function engineFor(
  instanceFor: (surcharge: number) => object,
  n: number | undefined,
  { transport, seed, deadline, audit }: SolveOptions,
): Engine {
  return (protocol, { surcharge = 0, extra }, settings) =>
    run({ ...protocol, size: undefined } as Protocol<object, never>, {
      instance: { ...instanceFor(surcharge), ...extra },
      n,
      // Gathering a complete graph takes n/2 rounds, and no protocol here can loop for ever.
      maxRounds: Infinity,
      transport,
      seed,
      deadline,
      audit,
      ...settings,
    });
}

export function instanceOf(model: Model, surcharge: number): FacilityInstance {
  const { distances, weights: demands, kept, maxDistance, sites } = model;
  // A site that another at its place stands for is in no list of sites.
  const costs = model.costs.map(() => Infinity);
  const raised = surcharged(model, surcharge);
  for (const site of sites) costs[site] = raised[site];
  return { distances, demands, costs, kept, maxDistance };
}

/** A ping table has a time from each node to itself. Hosts give each place one node, and so does this. */
export function pingRowsOf(model: Model, { refine }: SolveOptions): OwnRows | undefined {
  const { distances, clientIds, siteIds } = model;
  if (refine !== 'distributed' || distances.kind !== 'matrix' || distances.samePoints)
    return undefined;
  const n = siteIds.length;
  const isMirrored = clientIds.length === n && clientIds.every((id, at) => id === siteIds[at]);
  return isMirrored ? { kind: 'rows', n, first: 0, values: distances.values } : undefined;
}

export function engineOn(model: Model, options: SolveOptions): Engine {
  const rows = pingRowsOf(model, options);
  const { n } = rows ?? model.space;
  const instanceFor = (surcharge: number): FacilityInstance => ({
    ...instanceOf(model, surcharge),
    ...(rows && { distances: rows }),
  });
  return engineFor(instanceFor, n, options);
}
