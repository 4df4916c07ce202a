// The columns of an origin-destination table.

import { isCovers } from '../reading.js';
import { quote } from '../wording.js';
import {
  isNamedFor,
  namesCapacity,
  namesCoordinate,
  namesEnd,
  namesMeasure,
  nameTrip,
  suggests,
} from './column-names.js';
import { type Points, pointsAt, readDegrees, readForMap } from './coordinates.js';
import { describesOwners, firstRecords, type Owners, readOwners } from './owners.js';
import type { Table } from './table.js';

/** Nothing for covers in only two columns, where each row names a pair that is covered. */
export function findDistance(table: Table): number | undefined {
  const named = table.find('distance');
  if (named !== undefined) return named;
  if (isCovers(table.context.options)) {
    if (table.headers.length === 2) return undefined;
    const covers = table.free(({ key }) => key.includes('cover'));
    return table.only('distance', covers) ?? table.require('distance');
  }
  const isHinted = table.free((name) => suggests('distance', name)).length > 0;
  const measure = isHinted ? undefined : table.only('distance', table.free(namesMeasure));
  if (measure !== undefined) return measure;
  if (isHinted || table.free(({ words }) => words.includes('length')).length === 0) {
    return table.require('distance');
  }
  throw table.error(
    'there is no distance column. Name it with --distance-column or, if the rows are road ' +
      `segments, pass --format edges. ${table.listing()}`,
  );
}

/** ArcGIS writes an id, an object id and a name for each end. The name is best, if it is enough. */
function findEnd(table: Table, role: 'client' | 'site'): number | undefined {
  const named = table.find(role);
  const columns = table.free((name) => namesEnd(role, name));
  if (named !== undefined || columns.length < 2) return named;
  const rank = (column: number): number => {
    const texts = new Set(table.texts(column));
    const { key } = table.names[column];
    return texts.has('')
      ? 0
      : 3 * texts.size + (key.endsWith('name') ? 2 : Number(key.endsWith('oid')));
  };
  const ranks = columns.map(rank);
  return table.only(role, [columns[ranks.indexOf(Math.max(...ranks))]]);
}

export interface Ends {
  readonly client: number;
  readonly site: number;
  /** The headers only name a start and an arrival, so `direction` said which are the sites. */
  readonly isByDirection: boolean;
}

/** Trips start at the clients, unless `direction` says otherwise. */
export function findEnds(table: Table): Ends {
  const { options, matched, columns } = table.context;
  const [client, site] = findEndsToSites(table);
  const isChosen = matched.has('client') || matched.has('site');
  const isByDirection = !isChosen && nameTrip(table.names[client], table.names[site]);
  if (options.direction?.toLowerCase() !== 'from-sites') return { client, site, isByDirection };
  if (isByDirection) {
    table.roles.delete(client);
    table.roles.delete(site);
    table.only('client', [site]);
    table.only('site', [client]);
    return { client: site, site: client, isByDirection };
  }
  if (!nameTrip(table.names[site], table.names[client])) {
    table.warn(
      `--direction was not used: ${quote(columns.client)} holds the clients and ` +
        `${quote(columns.site)} the sites. To exchange them, pass --client-column and --site-column.`,
    );
  }
  return { client, site, isByDirection };
}

function findEndsToSites(table: Table): [client: number, site: number] {
  const client = findEnd(table, 'client');
  const site = findEnd(table, 'site');
  const [from, to] = (['client', 'site'] as const).map(
    (role) => table.free((name) => namesEnd(role, name))[0],
  );
  if ((client ?? from) !== undefined && (site ?? to) !== undefined) {
    table.only('client', [client ?? from]);
    table.only('site', [site ?? to]);
    return [client ?? from, site ?? to];
  }

  const others = table.free(
    (name) =>
      name.key !== '' &&
      !isNamedFor('demand', name) &&
      !isNamedFor('cost', name) &&
      !namesCapacity(name) &&
      !namesCoordinate(name),
  );
  let ends: number[] | undefined;
  if (client === undefined && site === undefined) ends = endsByDemand(table, others);
  else if (others.length === 1) ends = [client ?? others[0], site ?? others[0]];
  if (ends === undefined) return [client ?? table.require('client'), site ?? table.require('site')];

  table.only('client', [ends[0]]);
  table.only('site', [ends[1]]);
  const [clientHeader, siteHeader] = ends.map((column) => quote(table.names[column].text));
  table.warn(
    `${clientHeader} was taken for the clients and ${siteHeader} for the sites. ` +
      'To settle it, pass --client-column and --site-column.',
  );
  return [ends[0], ends[1]];
}

/** Of two unexplained columns, the clients are the only one that fixes the demand. */
function endsByDemand(table: Table, columns: readonly number[]): number[] | undefined {
  const demand = table.chosen('demand') ?? table.free((name) => isNamedFor('demand', name))[0];
  if (columns.length !== 2 || demand === undefined) return undefined;
  const [first, second] = columns.map((column) =>
    describesOwners(table, demand, readOwners(table, column, 'id')),
  );
  if (first === second) return undefined;
  return first ? [...columns] : columns.toReversed();
}

/** The positions among the columns, each pair given to the end that it describes. */
export function readEndPoints(
  table: Table,
  clients: Owners,
  sites: Owners,
  isFromSites: boolean,
): { client?: Points | undefined; site?: Points | undefined } {
  const [lats, lons] = (['lat', 'lon'] as const).map((role) => {
    const chosen = table.chosen(role);
    return chosen === undefined ? table.free((name) => suggests(role, name)) : [chosen];
  });
  const found: { client?: Points | undefined; site?: Points | undefined } = {};
  const ends = isFromSites ? (['site', 'client'] as const) : (['client', 'site'] as const);
  for (const [at, lat] of lats.slice(0, lons.length).entries()) {
    const roles = suggests('site', table.names[lat]) ? ends.slice(1) : ends;
    const ownersOf = { client: clients, site: sites };
    const role = roles.find(
      (end) =>
        !found[end] &&
        [lat, lons[at]].every((column) => describesOwners(table, column, ownersOf[end])),
    );
    if (role === undefined) continue;
    table.only(`${role} lat`, [lat]);
    table.only(`${role} lon`, [lons[at]]);
    const points = readForMap(table, (copy) => readDegrees(copy, lat, lons[at]));
    found[role] = pointsAt(points, firstRecords(ownersOf[role]));
  }
  return found;
}
