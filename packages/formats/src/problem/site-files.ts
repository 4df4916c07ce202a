// The sites of --sites and --keep-sites, in place of the input's or beside them.

import { type Distances, InputError, type PointDistances } from '@roundtable/metrics';
import type { Context } from '../reading.js';
import { pick } from '../roles/coordinates.js';
import { IdIndex, tellApart } from '../roles/ids.js';
import { quoteSome } from '../wording.js';
import { type Draft, type Places, placesAt } from './draft.js';
import { joinList, type List } from './join.js';
import { positionText } from './points.js';
import { type Part, place, uniteAmounts, uniteIds } from './unite-sites.js';

/** Sites with coordinates of their own. */
export interface SitePoints {
  readonly name: string;
  readonly places: Places;
  readonly distances: Distances;
  readonly unit?: string | undefined;
}

export type SiteFile = (List | SitePoints) & { readonly isKept: boolean };

export const isList = (file: List | SitePoints): file is List => 'indexes' in file;

/** `context` is that of the last file, and takes the warnings. */
export function withSiteFiles(draft: Draft, given: readonly SiteFile[], context: Context): Draft {
  if (given.length === 0) return draft;
  const files: (List | SitePoints)[] = given.map((file) =>
    file.isKept ? allKept(file, context) : file,
  );
  // Kept sites come on top of the candidates, and without --sites those are the input's.
  if (given.every(({ isKept }) => isKept)) {
    const { ids } = draft.sites;
    files.unshift({ name: 'the input', indexes: [...ids.keys()], places: { ids, amounts: {} } });
  }
  if (!files.every(isList)) return withPoints(draft, files, context);
  const list = files.length === 1 ? files[0] : uniteLists(draft, files, context);
  return joinList(draft, 'sites', list, context);
}

function allKept(file: SiteFile, { warnings }: Context): SiteFile {
  const { ids, amounts } = file.places;
  const unmarked = ids.filter((_, site) => amounts.keep?.[site] === 0);
  if (unmarked.length > 0) {
    warnings.push(
      `${file.name}: --keep-sites keeps ${quoteSome(unmarked, 3)} open, though --keep-column does ` +
        'not. For the column to decide, give the file to --sites.',
    );
  }
  const keep = new Float64Array(ids.length).fill(1);
  return { ...file, places: { ...file.places, amounts: { ...amounts, keep } } };
}

function partOf(draft: Draft, file: List | SitePoints, slots: readonly number[]): Part {
  const { ids, amounts } = file.places;
  const inherited = isList(file) ? placesAt(draft.sites, file.indexes).amounts : undefined;
  return { name: file.name, ids, slots, amounts, inherited };
}

function uniteLists(draft: Draft, lists: readonly List[], context: Context): List {
  const indexes = [...new Set(lists.flatMap((list) => list.indexes))].sort((a, b) => a - b);
  const slotOf = new Int32Array(draft.sites.ids.length);
  for (const [slot, index] of indexes.entries()) slotOf[index] = slot;
  const parts = lists.map((list) =>
    partOf(
      draft,
      list,
      list.indexes.map((index) => slotOf[index]),
    ),
  );
  const ids = uniteIds(parts);
  const amounts = uniteAmounts(parts, ids, context);
  const name = lists.map((list) => list.name).join(' with ');

  const geometry = lists[0].places.points?.geometry;
  const coordinates = new Float64Array(2 * ids.length);
  for (const [at, { places }] of lists.entries()) {
    if (!places.points || places.points.geometry !== geometry) {
      return { name, indexes, places: { ids, amounts } };
    }
    place(places.points.coordinates, parts[at].slots, coordinates, 2);
  }
  return { name, indexes, places: { ids, amounts, points: geometry && { geometry, coordinates } } };
}

function withPoints(draft: Draft, files: readonly (List | SitePoints)[], context: Context): Draft {
  const [first] = files.flatMap((file) => (isList(file) ? [] : pointsOf(draft, file)));
  const own = draft.distances as PointDistances;
  if (files.length === 1) {
    return { ...draft, sites: files[0].places, distances: { ...own, sites: first.clients } };
  }
  const positions = files.map((file) =>
    isList(file)
      ? { ...own, clients: pick(own.sites ?? own.clients, file.indexes, own.dimension) }
      : pointsOf(draft, file),
  );
  // Two files mean one site where both its name and its position agree.
  const keys = new IdIndex();
  const parts = files.map((file, at) => {
    const slots = file.places.ids.map((id, site) =>
      keys.add(`${positionText(positions[at], site)} ${id}`),
    );
    return partOf(draft, file, slots);
  });
  const fileOf = (slot: number): string =>
    parts.find(({ slots }) => slots.includes(slot))?.name ?? '';
  const ids = tellApart(uniteIds(parts), fileOf, context.warnings);
  const sites = new Float64Array(ids.length * own.dimension);
  for (const [at, { slots }] of parts.entries()) {
    place(positions[at].clients, slots, sites, own.dimension);
  }
  const amounts = uniteAmounts(parts, ids, context);
  return { ...draft, sites: { ids, amounts }, distances: { ...own, sites } };
}

const GEOMETRY_TITLES: Readonly<Record<string, string>> = {
  euclidean: 'x and y',
  'great-circle': 'latitude and longitude',
};

function describe(distances: Distances): string {
  if (distances.kind !== 'points') return 'no coordinates';
  const title = GEOMETRY_TITLES[distances.geometry] ?? `TSPLIB ${distances.geometry} coordinates`;
  return distances.dimension === 2 ? title : `${title} in ${distances.dimension} dimensions`;
}

/** The file's points, which must be of the input's kind. */
export function pointsOf(draft: Draft, { name, distances, unit }: SitePoints): PointDistances {
  if (distances.kind !== 'points' || describe(draft.distances) !== describe(distances)) {
    throw new InputError(
      `${name} has ${describe(distances)}, and the input has ${describe(draft.distances)}. ` +
        'Give both the same kind of coordinates, name the system of x and y with --crs, or list the sites by id.',
    );
  }
  if (unit && draft.unit && unit !== draft.unit) {
    throw new InputError(
      `${name} has coordinates in ${unit}, and the input in ${draft.unit}. Convert one of them.`,
    );
  }
  return distances;
}
