import type { Problem } from '@roundtable/metrics';
import type { Reading } from '../reading.js';
import type { Cell } from '../tables/grid.js';
import { cellOf, fieldOf, type JsonObject } from '../tables/records.js';

interface Assignment {
  readonly client: string;
  readonly site: string;
  readonly distance: number;
  readonly share?: number | undefined;
}

/** What the writers need of a solver's result. JSON output keeps all of it. */
export interface Plan {
  /** In the order of the problem's clients. A client that is shared has several. */
  readonly assignments: readonly Assignment[];
  /** The open sites. Their other fields become columns and GeoJSON properties. */
  readonly sites: readonly { readonly id: string }[];
  readonly unserved?: readonly string[] | undefined;
  readonly baseline?:
    | {
        readonly assignments: readonly Assignment[];
        readonly moved: readonly string[];
        readonly opens: readonly string[];
        readonly closes: readonly string[];
      }
    | undefined;
}

/** What the writers need of a reading. */
export type PlanSource = Pick<Reading, 'problem' | 'unit' | 'clientColumns'>;

/** A header and its rows. */
export type PlanTable = readonly (readonly Cell[])[];

/** A client's way to a site, or to none. */
interface Trip {
  /** Among the problem's clients, or -1 if the caller does not have them. */
  readonly index: number;
  readonly client: string;
  readonly site: string | null;
  readonly distance: number | null;
  readonly share?: number;
  readonly baseline_site?: string;
  readonly moved?: boolean;
}

/** Shares that fall short of 1 by less than this are whole but for rounding. */
const ROUNDING = 1e-6;

/** The assignments, and a row for each client or part of one that no site serves. */
export function tripsOf(
  { clients }: Problem,
  { assignments, unserved = [], baseline }: Plan,
): Trip[] {
  const isPlain =
    assignments.length === clients.ids.length &&
    assignments.every(({ client, share }, at) => client === clients.ids[at] && share === undefined);
  const indexes = new Map(isPlain ? [] : clients.ids.map((id, index) => [id, index]));
  const served = new Map<string, number>(unserved.map((client) => [client, 0]));
  for (const { client, share } of assignments) {
    if (share !== undefined) served.set(client, (served.get(client) ?? 0) + share);
  }
  const isSplit = served.size > unserved.length;
  const rest = [...served].flatMap(([client, part]) =>
    part < 1 - ROUNDING ? { client, site: null, distance: null, share: 1 - part } : [],
  );
  const today = new Map<string, string>();
  for (const { client, site } of baseline?.assignments ?? []) {
    today.set(client, today.has(client) ? `${today.get(client)}; ${site}` : site);
  }
  const moved = new Set(baseline?.moved);
  return [...assignments, ...rest]
    .map(({ client, site, distance, share = 1 }, at) => ({
      index: isPlain ? at : (indexes.get(client) ?? -1),
      client,
      site,
      distance,
      ...(isSplit && { share }),
      ...(baseline && { baseline_site: today.get(client) ?? '', moved: moved.has(client) }),
    }))
    .sort((a, b) => a.index - b.index);
}

/** The headers of the clients' own columns, renamed where an output has a column of that name. */
export function ownHeaders(
  { clientColumns = [] }: PlanSource,
  reserved: readonly string[],
): string[] {
  const taken = new Set(reserved);
  return clientColumns.map(({ header }) => {
    let name = header;
    while (taken.has(name.toLowerCase())) name = `client_${name}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** The clients' own columns, as numbers where that loses nothing. One with `007` is text throughout. */
export function ownCells({ clientColumns = [] }: PlanSource): (readonly Cell[])[] {
  // A spreadsheet rounds a longer whole number, which is an id.
  const isNumber = (text: string): boolean =>
    /^-?\d{1,15}(\D|$)/.test(text) && String(Number(text)) === text;
  return clientColumns.map(({ values }) =>
    values.every((text) => text === '' || isNumber(text))
      ? values.map((text) => text && Number(text))
      : values,
  );
}

/** A row per trip. `isFull` adds the demand, the unit and the clients' own columns. */
export function clientTable(source: PlanSource, plan: Plan, isFull: boolean): PlanTable {
  const { problem, unit } = source;
  const trips = tripsOf(problem, plan);
  const extras = (['share', 'baseline_site', 'moved'] as const).filter(
    (key) => trips[0]?.[key] !== undefined,
  );
  const keys = ['client', 'site', 'distance', ...extras] as const;
  const rowOf = (trip: Trip): Cell[] =>
    keys.map((key) => {
      const value = trip[key] ?? '';
      return typeof value !== 'boolean' ? value : value ? 'yes' : 'no';
    });
  if (!isFull || problem.clients.ids.length === 0) return [keys, ...trips.map(rowOf)];
  const header = [...keys, ...(unit ? ['unit'] : []), 'demand'];
  const own = ownCells(source);
  const rows = trips.map((trip) => [
    ...rowOf(trip),
    ...(unit ? [unit] : []),
    problem.clients.demands[trip.index],
    ...own.map((values) => values[trip.index]),
  ]);
  return [[...header, ...ownHeaders(source, header)], ...rows];
}

/** How full a site is, and what the plan changes about it. */
export function standingOf({ baseline }: Plan, site: Plan['sites'][number]): JsonObject {
  const [load, capacity] = [fieldOf(site, 'load'), fieldOf(site, 'capacity')];
  return {
    ...(typeof load === 'number' &&
      typeof capacity === 'number' &&
      capacity > 0 && { utilisation: load / capacity }),
    ...(baseline && { change: baseline.opens.includes(site.id) ? 'opens' : 'stays' }),
  };
}

/** A row per open site, and then one per site that closes. */
export function siteTable({ problem, unit }: PlanSource, plan: Plan): PlanTable {
  const { distances, positions } = problem;
  const points =
    distances.kind === 'points' && distances.dimension === 2
      ? { ...distances, sites: distances.sites ?? distances.clients }
      : positions;
  const axes = points?.geometry === 'great-circle' ? ['lat', 'lon'] : ['x', 'y'];
  const indexes = new Map(problem.sites.ids.map((id, index) => [id, index]));
  const records = [
    ...plan.sites.map((site) => ({ ...site, ...standingOf(plan, site), unit })),
    ...(plan.baseline?.closes ?? []).map((id) => ({ id, change: 'closes' })),
  ].map(({ id, ...facts }): JsonObject => {
    // A site that stands anywhere is not among the problem's, and brings its own position.
    const position = axes.map((axis, k) => [
      axis,
      fieldOf(facts, axis) ?? points?.sites?.[2 * (indexes.get(id) ?? -1) + k],
    ]);
    return { site: id, ...facts, ...Object.fromEntries(position) };
  });
  const keys = [
    ...new Set([
      'site',
      ...records.flatMap((record) =>
        Object.keys(record).filter((key) => record[key] !== undefined),
      ),
    ]),
  ];
  const header = keys.map((key) => key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`));
  return [header, ...records.map((record) => keys.map((key) => cellOf(record[key])))];
}
