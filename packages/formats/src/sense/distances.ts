// Tables that read without a fault, and yet seem to hold something other than distances to sites.

import type { PairDistances } from '@roundtable/metrics';
import type { Draft } from '../problem/draft.js';
import { isCovers, type ReadOptions } from '../reading.js';
import { isName, twinsOf } from '../roles/ids.js';
import { counted } from '../wording.js';

/** Fewer values than this can be 0 and 1 by chance. */
const LEAST_COVERS = 4;
/** Candidates are as a rule fewer than clients. Tiny tables prove nothing. */
const SITES_PER_CLIENT = 1.5;
const LEAST_SITES = 4;
/** A junction has up to four roads, and a list may give each of them both ways. */
const SEGMENTS_PER_JUNCTION = 4;
/** Of the ends of a network's segments, at least this share both starts one and ends one. */
const SHARE_ON_BOTH_SIDES = 1 / 3;

export function doubtsAboutDistances(draft: Draft, options: ReadOptions): string[] {
  const { clients, sites, distances } = draft;
  if (distances.kind === 'points' || distances.kind === 'graph') return [];
  if (isCovers(options)) {
    if (!lacksOwnCovers(draft)) return [];
    return [
      'The clients and the sites are the same places, but none covers itself. If a site serves ' +
        'its own place, write 1 for that pair.',
    ];
  }
  if (distances.kind === 'pairs' && options.format === undefined && isNetwork(draft, distances)) {
    return [
      'The pairs look like the segments of a road network, but only the listed pairs can be ' +
        'used. To travel along several, pass --format edges; if not, --format pairs.',
    ];
  }
  // A place covers itself, so zeros on the diagonal are distances.
  const hasZeroDiagonal = distances.kind === 'matrix' && distances.samePoints;
  if (!hasZeroDiagonal && areZerosAndOnes(distances.values)) {
    return [
      'Every distance is 0 or 1, so a 0 counts as the nearest. If 1 says that a site covers a ' +
        'client, pass --format covers.',
    ];
  }
  // Another table, or a demand or cost for each end, shows that the ends are the right way round.
  const isSettled =
    (options.direction ?? options.clients ?? options.sites) !== undefined ||
    (clients.amounts.demand ?? sites.amounts.cost) !== undefined;
  const hasManySites =
    sites.ids.length >= LEAST_SITES && sites.ids.length > SITES_PER_CLIENT * clients.ids.length;
  if (!draft.isByDirection || isSettled || !hasManySites) return [];
  return [
    `The pairs were read as trips from ${counted(clients.ids.length, 'client')} to ` +
      `${counted(sites.ids.length, 'site')}. If they start at the sites, pass --direction ` +
      'from-sites; if not, --direction to-sites.',
  ];
}

/** A table of neighbours leaves out each place itself. Numbered ids may be alike by chance. */
function lacksOwnCovers({ clients, sites, distances }: Draft): boolean {
  const twins = twinsOf(clients.ids, sites.ids);
  if (twins.includes(-1) || !sites.ids.every(isName)) return false;
  if (distances.kind === 'pairs') {
    return distances.sites.every((site, pair) => twins[site] !== distances.clients[pair]);
  }
  return (
    distances.kind === 'matrix' &&
    twins.every((client, site) => distances.values[client * twins.length + site] === Infinity)
  );
}

function areZerosAndOnes(values: Float64Array): boolean {
  const isBinary = values.every((value) => value === 0 || value === 1 || value === Infinity);
  return isBinary && values.length >= LEAST_COVERS && values.includes(1);
}

/** One set of places, each joined to a few others and none to itself. */
function isNetwork({ clients, sites, lacksDiagonal }: Draft, pairs: PairDistances): boolean {
  if (!lacksDiagonal) return false;
  const twins = twinsOf(clients.ids, sites.ids);
  const onBothSides = twins.filter((client) => client >= 0).length;
  const places = clients.ids.length + sites.ids.length - onBothSides;
  const segments = pairs.sites.filter((site, pair) => twins[site] !== pairs.clients[pair]).length;
  const isComplete = segments >= clients.ids.length * sites.ids.length - onBothSides;
  return (
    !isComplete &&
    segments <= SEGMENTS_PER_JUNCTION * places &&
    onBothSides >= SHARE_ON_BOTH_SIDES * places
  );
}
