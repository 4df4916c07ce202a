import { InputError, type Problem } from '@roundtable/metrics';
import {
  isCapacity,
  type Owners,
  readOwners,
  readRepeated,
  warnOfCapacity,
} from '../roles/attributes.js';
import { isNamedFor } from '../roles/column-names.js';
import type { Table } from '../roles/table.js';
import { counted, quote } from '../wording.js';

/** An origin-destination table: a row per client and site. */
export function readPairs(table: Table): Problem {
  const distance = table.require('distance');
  const [client, site] = findEnds(table);
  const clients = readOwners(table, client, 'client');
  const sites = readOwners(table, site, 'site');
  const values = table.numbers(distance, { noun: 'distance', absent: Infinity });
  const demands =
    readRepeated(table, 'demand', clients) ?? new Float64Array(clients.ids.length).fill(1);
  const costs = readRepeated(table, 'cost', sites);
  warnOfCapacity(table);

  dropRepeats(table, clients, sites, values);
  const hasGaps = values.includes(Infinity);
  const listed = <Column extends Int32Array | Float64Array>(column: Column): Column =>
    hasGaps ? (column.filter((_, record) => values[record] < Infinity) as Column) : column;
  warnOfMissingSelfPairs(table, clients, sites);
  return {
    clients: { ids: clients.ids, demands },
    sites: { ids: sites.ids, costs },
    distances: {
      kind: 'pairs',
      clients: listed(clients.ofRecord),
      sites: listed(sites.ofRecord),
      values: listed(values),
    },
  };
}

function findEnds(table: Table): [client: number, site: number] {
  const client = table.find('client');
  const site = table.find('site');
  if (client !== undefined && site !== undefined) return [client, site];

  const others = table.free(
    (name) =>
      name.key !== '' &&
      !isNamedFor('demand', name) &&
      !isNamedFor('cost', name) &&
      !isCapacity(name),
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
  const [first, second] = columns.map((column) => {
    const demands: string[] = [];
    return readOwners(table, column, 'id').ofRecord.every((owner, record) => {
      demands[owner] ??= table.text(record, demand);
      return demands[owner] === table.text(record, demand);
    });
  });
  if (first === second) return undefined;
  return first ? [...columns] : columns.toReversed();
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

/** A table among one set of places often omits the zeros, which changes the problem. */
function warnOfMissingSelfPairs(table: Table, clients: Owners, sites: Owners): void {
  const siteIds = new Set(sites.ids);
  const shared = clients.ids.filter((id) => siteIds.has(id));
  const isSelfPair = (client: number, record: number): boolean =>
    clients.ids[client] === sites.ids[sites.ofRecord[record]];
  if (shared.length === 0 || clients.ofRecord.some(isSelfPair)) return;
  table.warn(
    `${quote(shared[0])} is both a client and a site, but no row joins a place to itself, so ` +
      'none can serve itself. If they should, add those rows with distance 0.',
  );
}
