// A row without a position names a site: one of --sites if it can, and else one of the input.

import { pick } from '../roles/coordinates.js';
import { labelKey } from '../roles/ids.js';
import { listsPoints, readContent } from './content.js';
import { type Draft, placesAt } from './draft.js';
import { type List, readList } from './join.js';
import type { Beside } from './open-all.js';
import { pointsOf, type SiteFile, type SitePoints } from './site-files.js';

/** The lists among `siteFiles` index the sites of `pool`. Kept files come last in `sites`. */
export function readSiteFiles(
  draft: Draft,
  sites: readonly Beside[],
): { pool: Draft; siteFiles: SiteFile[] } {
  const located = sites.map((beside) => readLocated(draft, beside));
  const candidates = located.flatMap((file) => (file && !file.isKept ? file : []));
  const pool = located.includes(undefined) ? withCandidates(draft, candidates) : draft;
  let named = pool;
  const siteFiles = sites.map(({ file, context }, at): SiteFile => {
    if (located[at] || !('grid' in file)) return located[at] as SiteFile;
    const { isKept = false } = context;
    const list = readList(isKept ? named : pool, 'sites', file.grid, context);
    named = withNames(named, list);
    return { ...list, isKept };
  });
  return { pool, siteFiles };
}

/** Nothing for a list, whose sites have no points of their own. */
function readLocated(draft: Draft, { file, context }: Beside): (SitePoints & SiteFile) | undefined {
  const hasOwnPoints = draft.distances.kind === 'points' && listsPoints(file, context);
  if ('grid' in file && !hasOwnPoints) return undefined;
  const { name } = 'grid' in file ? file.grid : file;
  const { sites, distances, unit } = readContent(file, context);
  return { name, places: sites, distances, unit, isKept: context.isKept ?? false };
}

/** The files' sites join the input's, and take the place of those with the same name. */
function withCandidates(draft: Draft, files: readonly SitePoints[]): Draft {
  const own = draft.distances;
  if (files.length === 0 || own.kind !== 'points') return draft;
  // A list finds the last of equal ids, and it is the first file's site that keeps its name.
  const reversed = files.toReversed();
  const added = reversed.flatMap(({ places }) => places.ids);
  const taken = new Set(added.map(labelKey));
  const others = draft.sites.ids.flatMap((id, site) => (taken.has(labelKey(id)) ? [] : site));
  const rest = placesAt(draft.sites, others);
  const ids = [...rest.ids, ...added];
  const amounts = Object.entries(rest.amounts).map(([role, values]) => [
    role,
    Float64Array.from(ids, (_, site) => values?.[site] ?? Number.NaN),
  ]);
  const sites = Float64Array.from([
    ...pick(own.sites ?? own.clients, others, own.dimension),
    ...reversed.flatMap((file) => [...pointsOf(draft, file).clients]),
  ]);
  return {
    ...draft,
    sites: { ids, amounts: Object.fromEntries(amounts) },
    distances: { ...own, sites },
  };
}

/** A list that was joined in order has given the sites its own names. */
function withNames(draft: Draft, { indexes, places }: List): Draft {
  const ids = [...draft.sites.ids];
  if (indexes.every((site, at) => ids[site] === places.ids[at])) return draft;
  for (const [at, site] of indexes.entries()) ids[site] = places.ids[at];
  return { ...draft, sites: { ...draft.sites, ids, isAnonymous: false } };
}
