// The places of a map that are neither clients nor candidates: suppliers, and sites that stand
// anywhere. Their ranks follow the clients'.
import type { Result, SiteSummary } from '@roundtable/facility-location';
import { hasSamePoints, type Problem } from '@roundtable/metrics';
import { indexer } from './trips.js';

export interface Extras {
  /** The suppliers, and then the free sites of each plan in turn. */
  readonly names: readonly string[];
  /** Two to a place, ordered as the problem's are. NaN where they are not known. */
  readonly coordinates: Float64Array;
  rankOfSupplier(id: string): number;
  /** Of a candidate or of one of this plan's free sites. Another plan may use the same id elsewhere. */
  ranksIn(result: Result): (id: string) => number;
}

/** A site that stands anywhere is known by the place nearest to it. */
export function nameOfSite({ id, near = id }: Pick<SiteSummary, 'id' | 'near'>): string {
  return near === id ? id : `${id} (near ${near})`;
}

export function extrasOf(problem: Problem, results: readonly Result[]): Extras {
  const { clients, sites, suppliers, distances } = problem;
  const first = clients.ids.length + (hasSamePoints(distances) ? 0 : sites.ids.length);
  const names = [...(suppliers?.ids ?? [])];
  const coordinates = [...(suppliers?.positions ?? names.flatMap(() => [Number.NaN, Number.NaN]))];
  const candidates = new Set(sites.ids);
  const freeRanks = new Map<Result, Map<string, number>>();
  for (const result of results) {
    const ranks = new Map<string, number>();
    for (const site of result.sites) {
      const position = [site.lat ?? site.x, site.lon ?? site.y].filter(
        (part) => part !== undefined,
      );
      if (candidates.has(site.id) || position.length < 2) continue;
      ranks.set(site.id, first + names.length);
      names.push(nameOfSite(site));
      coordinates.push(...position);
    }
    freeRanks.set(result, ranks);
  }
  const candidateRank = indexer(sites.ids, 'a site');
  const supplierIndex = indexer(suppliers?.ids ?? [], 'a supplier');
  return {
    names,
    coordinates: Float64Array.from(coordinates),
    rankOfSupplier: (id) => first + supplierIndex(id),
    ranksIn: (result) => (id) => freeRanks.get(result)?.get(id) ?? candidateRank(id),
  };
}
