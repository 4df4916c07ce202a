// A host's side of private rows: it applies the caller's terms to the rows that it alone holds.
import { createHash } from 'node:crypto';
import type { Protocol } from '@roundtable/core';
import { InputError, type PrivateRows } from '@roundtable/metrics';
import { type FacilityInstance, localSearch, rulingSets, survey } from '@roundtable/protocols';
import { applyTerms } from '../model/site-terms.js';
import { spreadOut, surcharged } from '../model/surcharge.js';
import { checkOptions, type Terms } from '../options.js';

/** Every protocol that the solver may ask a host to run. */
export function solverProtocols(): Protocol[] {
  const parts = Object.values(rulingSets).flatMap((part) => [part.facilityLocation, part.onGraph]);
  return [...parts, survey, localSearch];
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
  /** With K: how far its site is in the rough plan of `spreadOut`, or 0 if none is in reach. */
  readonly roughDistance: number;
}

/** What the caller sends, beside the fields that local search adds. */
interface Shipped {
  readonly terms: Terms;
  readonly surcharge?: number;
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
  const [n, count] = [rows.ids.length, demands.length];
  // A missing cost is the caller's to report, once the labels show it.
  const sites = {
    ids: rows.ids.slice(first, first + count),
    costs: rows.costs ?? new Float64Array(count),
  };
  return {
    n,
    first,
    count,
    digest: createHash('sha256').update(JSON.stringify(rows.ids)).digest('hex'),
    instance(shipped) {
      const { terms, surcharge = 0, ...search }: Shipped = Object(shipped);
      checkOptions(terms);
      const siteTerms = applyTerms(sites, terms);
      return {
        ...search,
        distances: { kind: 'rows', n, first, values },
        demands: demands.map((demand) => demand * (terms.costPerDistance ?? 1)),
        costs: surcharged(siteTerms, surcharge),
        kept: siteTerms.kept.map((site) => first + site),
        maxDistance: terms.maxDistance,
        labels: labelsOf(rows, terms),
      };
    },
  };
}

/** The rough plan that every host and the caller arrive at from the ids and the terms alone. */
export function roughPlan(ids: readonly string[], { open = 0, forbid }: Terms): number[] {
  const forbidden = new Set(forbid);
  const allowed = [...ids.keys()].filter((site) => !forbidden.has(ids[site]));
  return spreadOut(allowed, Math.min(open, allowed.length));
}

function labelsOf({ ids, first, values, demands, costs }: PrivateRows, terms: Terms): Label[] {
  const { maxDistance = Infinity } = terms;
  const rough = roughPlan(ids, terms);
  const forbidden = new Set(terms.forbid);
  const isInReach = (distance: number): boolean => distance <= maxDistance && distance < Infinity;
  return Array.from(demands, (demand, at) => {
    const row = values.subarray(at * ids.length, (at + 1) * ids.length);
    const nearest = rough.reduce((least, site) => Math.min(least, row[site]), Infinity);
    return {
      id: ids[first + at],
      demand,
      cost: costs?.[at],
      missing: row.filter((distance) => distance === Infinity).length,
      isWhole: row.every((distance) => Math.floor(distance) === distance),
      roughDistance: isInReach(nearest) ? nearest : 0,
      isStranded: !row.some((distance, site) => isInReach(distance) && !forbidden.has(ids[site])),
    };
  });
}

/** No caller ever sees these rows, so a fault in them has to be caught here. */
function checkRows({ ids, first, values, demands, costs = demands }: PrivateRows): void {
  const [n, count] = [ids.length, demands.length];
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
