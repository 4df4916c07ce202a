import { InputError } from '@roundtable/metrics';
import { CLIENT_AMOUNTS, isCovers, SITE_AMOUNTS } from '../reading.js';
import type { Amounts } from '../roles/amounts.js';
import { columnName, nameTrip } from '../roles/column-names.js';
import { headersOf, offerUnused, ownColumns, unusedNumbers } from '../roles/leftovers.js';
import {
  describesOwners,
  firstRecords,
  joinLookalikes,
  type Owners,
  readOwners,
  readRepeated,
} from '../roles/owners.js';
import { findDistance, findEnds, readEndPoints } from '../roles/pair-columns.js';
import type { Table } from '../roles/table.js';
import { unitNamed } from '../tables/number-spelling.js';
import { counted, quote } from '../wording.js';
import { completePairs, type PairDraft } from './complete-pairs.js';
import type { Draft } from './draft.js';

/** An origin-destination table: a row per client and site. */
export function readPairs(table: Table): Draft {
  const distance = findDistance(table);
  const { client, site, isByDirection } = findEnds(table);
  const spelt = [readOwners(table, client, 'client'), readOwners(table, site, 'site')];
  const clients = joinLookalikes(table, spelt[0], spelt[1]);
  const sites = joinLookalikes(table, spelt[1], clients);
  const values =
    distance === undefined
      ? new Float64Array(table.size)
      : table.numbers(distance, { noun: 'distance', absent: Infinity, isTravel: true });
  const ofClients = readRepeated(table, CLIENT_AMOUNTS, clients);
  const ofSites = readRepeated(table, SITE_AMOUNTS, sites);
  const isFromSites = nameTrip(table.names[site], table.names[client]);
  const points = readEndPoints(table, clients, sites, isFromSites);
  offerUnusedOfPairs(table, { ...ofClients, ...ofSites }, clients, sites);
  const own = table.free(() => true).filter((column) => describesOwners(table, column, clients));

  dropRepeats(table, clients, sites, values);
  const hasGaps = values.includes(Infinity);
  const listed = <Column extends Int32Array | Float64Array>(column: Column): Column =>
    hasGaps ? (column.filter((_, record) => values[record] < Infinity) as Column) : column;
  const header = distance === undefined ? '' : table.headers[distance];
  const draft: PairDraft = {
    clients: {
      ids: clients.ids,
      amounts: ofClients,
      points: points.client,
      own: own.length > 0 ? ownColumns(table, own, firstRecords(clients)) : [],
    },
    sites: { ids: sites.ids, amounts: ofSites, points: points.site },
    distances: {
      kind: 'pairs',
      clients: listed(clients.ofRecord),
      sites: listed(sites.ofRecord),
      values: listed(values),
    },
    // r5r's percentiles are in minutes.
    unit: /^traveltimep\d+$/.test(columnName(header).key) ? 'minutes' : unitNamed(header),
    isByDirection,
  };
  return isCovers(table.context.options) ? draft : completePairs(table, draft);
}

/** Numbers that change from pair to pair can be neither demands nor costs, but may be distances. */
function offerUnusedOfPairs(table: Table, found: Amounts, clients: Owners, sites: Owners): void {
  const fits = (role: string, column: number): boolean =>
    describesOwners(table, column, role === 'demand' ? clients : sites);
  const offered = offerUnused(table, found, fits);
  const others = unusedNumbers(table).filter((column) => {
    // QGIS adds the parts of the total, and ArcGIS the length of the line that it draws.
    if (/^((entry|network|exit)cost|shapelength)$/.test(table.names[column].key)) return false;
    return !offered.includes(column) && !fits('demand', column) && !fits('cost', column);
  });
  if (others.length === 0 || table.context.matched.has('distance')) return;
  table.warn(
    `${quote(table.context.columns.distance)} is the distance. To use ` +
      `${headersOf(table, others)} instead, pass --distance-column.`,
  );
}

/** Marks later copies of a pair as unlisted. Chains by client, since a Map holds too few keys. */
function dropRepeats(table: Table, clients: Owners, sites: Owners, values: Float64Array): void {
  const firstOfClient = new Int32Array(clients.ids.length).fill(-1);
  const next = new Int32Array(values.length);
  for (let record = values.length - 1; record >= 0; record--) {
    if (values[record] === Infinity) continue;
    next[record] = firstOfClient[clients.ofRecord[record]];
    firstOfClient[clients.ofRecord[record]] = record;
  }
  const latestOfSite = new Int32Array(sites.ids.length).fill(-1);
  let repeats = 0;
  firstOfClient.forEach((first, client) => {
    for (let record = first; record >= 0; record = next[record]) {
      const site = sites.ofRecord[record];
      const earlier = latestOfSite[site];
      if (earlier < 0 || clients.ofRecord[earlier] !== client) {
        latestOfSite[site] = record;
      } else if (values[earlier] === values[record]) {
        values[record] = Infinity;
        repeats++;
      } else {
        throw new InputError(
          `${table.place(record)}: ${quote(clients.ids[client])} to ${quote(sites.ids[site])} is ` +
            `${values[record]} here and ${values[earlier]} in an earlier row. Keep one of them.`,
        );
      }
    }
  });
  if (repeats > 0) table.warn(`left out ${counted(repeats, 'repeated row')}: a pair counts once.`);
}
