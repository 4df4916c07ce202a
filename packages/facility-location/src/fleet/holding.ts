// A host's side of private rows: it applies the caller's terms to the rows that it alone holds.

import type { Protocol } from '@roundtable/core';
import { InputError, listedRow, marksOn, type PrivateRows } from '@roundtable/metrics';
import { type FacilityInstance, localSearch, relaxation, rulingSets } from '@roundtable/protocols';
import { cover, survey } from '@roundtable/protocols/solver';
import { sha256 } from '#platform';
import { roughDistance, spreadOut } from '../model/rough.js';
import { surcharged } from '../question/costs.js';
import { checkOptions } from '../question/options.js';
import { costsUnder } from '../question/rules/index.js';
import type { Terms } from '../question/terms.js';

/** Every protocol that the solver may ask a host to run. */
export function solverProtocols(): Protocol[] {
  const parts = Object.values(rulingSets).flatMap((part) => [part.facilityLocation, part.onGraph]);
  return [...parts, survey, localSearch, relaxation, cover];
}

/** What a node tells the caller about itself, since a result names and counts these. */
export interface Label {
  readonly id: string;
  readonly demand: number;
  readonly cost: number | undefined;
  readonly missing: number;
  readonly isWhole: boolean;
  /** No site that may open is in reach. */
  readonly isStranded: boolean;
  /** Its place in the rough plan, and the distance that the guess of a surcharge takes from it. */
  readonly rough: { readonly site: number; readonly distance: number; readonly counted: number };
}

/** What the caller sends, beside the fields that the relaxation adds. */
interface Shipped {
  readonly terms: Terms;
  readonly surcharge?: number;
  readonly describes?: boolean;
}

/** A host's share of the nodes, in the form that the NATS transport's `serve` takes. */
export interface RowHolding {
  readonly n: number;
  readonly first: number;
  readonly count: number;
  readonly digest: string;
  instance(shipped: unknown): FacilityInstance;
}

export function holdingOf(rows: PrivateRows): RowHolding {
  checkRows(rows);
  const { first, values, demands } = rows;
  const n = rows.ids.length;
  const count = demands.length;
  const ids = rows.ids.slice(first, first + count);
  const places = {
    clients: { ids, demands },
    sites: { ids, ...(rows.costs && { costs: rows.costs }) },
  };
  return {
    n,
    first,
    count,
    digest: sha256(JSON.stringify(rows.ids)),
    instance(shipped) {
      const { terms, surcharge = 0, describes, ...search }: Shipped = Object(shipped);
      checkOptions(terms);
      const own = costsUnder(places, terms);
      return {
        ...search,
        distances: { kind: 'rows', n, first, values },
        demands: own.weights,
        costs: surcharged(own, surcharge),
        kept: own.kept.map((site) => first + site),
        maxDistance: own.maxDistance,
        labels: describes ? labelsOf(rows, terms, own.maxDistance) : undefined,
      };
    },
  };
}

/** The rough plan that every host and the caller arrive at from the ids and the terms alone. */
export function roughSites(ids: readonly string[], terms: Terms): Int32Array {
  const free = costsUnder(
    { clients: { ids: [], demands: new Float64Array(0) }, sites: { ids } },
    { ...terms, openingCost: 0 },
  );
  const allowed = Int32Array.from(ids.keys()).filter((site) => free.costs[site] < Infinity);
  return spreadOut(free, allowed, terms.open ?? allowed.length);
}

function labelsOf(
  { ids, first, values, demands, costs }: PrivateRows,
  terms: Terms,
  reach: number,
): Label[] {
  const n = ids.length;
  const rough = marksOn(n, roughSites(ids, terms));
  const allowed = marksOn(n, roughSites(ids, { forbid: terms.forbid }));
  return Array.from(demands, (demand, at) => {
    const distances = values.subarray(at * n, (at + 1) * n);
    const row = listedRow({ distances }, reach);
    const { rank: site = -1, distance = Infinity } = row.nearest(rough) ?? {};
    const inReach = distances.filter((length) => length <= reach);
    return {
      id: ids[first + at],
      demand,
      cost: costs?.[at],
      missing: distances.filter((length) => length === Infinity).length,
      isWhole: distances.every((length) => Math.floor(length) === length),
      isStranded: !row.nearest(allowed),
      rough: { site, distance, counted: roughDistance(row, rough, inReach) },
    };
  });
}

/** No caller ever sees these rows, so a fault in them has to be caught here. */
function checkRows({ ids, first, values, demands, costs = demands }: PrivateRows): void {
  const n = ids.length;
  const count = demands.length;
  if (
    values.length !== count * n ||
    costs.length !== count ||
    !(first >= 0 && first + count <= n)
  ) {
    throw new InputError(
      `${count} rows from rank ${first} of ${n} nodes do not go with ${values.length} distances. ` +
        `Give each row a demand and ${n} distances, and a cost to all rows or to none.`,
    );
  }
  for (const [at, demand] of demands.entries()) {
    const row = values.subarray(at * n, (at + 1) * n);
    const areAmounts = [demand, costs[at]].every((amount) => amount >= 0 && amount < Infinity);
    if (areAmounts && row.every((distance) => distance >= 0)) continue;
    throw new InputError(
      `The row of "${ids[first + at]}" has a demand, cost or distance that is not a number from ` +
        '0 up. Give Infinity for an unreachable pair.',
    );
  }
}
