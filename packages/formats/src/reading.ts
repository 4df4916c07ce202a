import type { Problem } from '@roundtable/metrics';
import { IdIndex } from './roles/ids.js';
import type { System } from './tables/layers/systems/contract.js';

/** A file in memory. */
export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The files that belong with it, such as a shapefile's .dbf and .prj. */
  readonly siblings?: readonly NamedBytes[] | undefined;
}

/** A path, `-` for standard input, or bytes already in memory. */
export type Source = string | NamedBytes;

/** Fetches and unpacks a file. All that differs between Node and a browser. */
export type Load = (source: Source) => Promise<NamedBytes>;

/** The values of the options that take one of a few words. */
export const readChoices = {
  format: [
    'points',
    'matrix',
    'pairs',
    'network',
    'tsplib',
    'ufllib',
    'cap',
    'pmed',
    'covers',
    'edges',
  ],
  decimal: ['point', 'comma'],
  travel: ['car', 'bike', 'foot'],
  measure: ['km', 'minutes'],
  direction: ['to-sites', 'from-sites'],
  distanceUnit: ['m', 'km', 'ft', 'mi', 's', 'min', 'h'],
  matrixLabels: ['both', 'header', 'ids', 'none'],
} as const;

/** What a file holds, as opposed to how it is stored. */
export type Layout = (typeof readChoices.format)[number];

export const ROLES = [
  'id',
  'demand',
  'cost',
  'capacity',
  'load',
  'baseline',
  'keep',
  'forbid',
  'group',
  'handling',
  'minLoad',
  'reach',
  'client',
  'site',
  'distance',
  'x',
  'y',
  'lat',
  'lon',
] as const;
export type Role = (typeof ROLES)[number];

/** `idColumn`, `demandColumn` and so on: a header, or a position counted from 1. */
export type ColumnOptions = { readonly [R in Role as `${R}Column`]?: string | undefined };

export const CLIENT_AMOUNTS = ['demand', 'load', 'reach'] as const;
/** The roles that say yes or no of each site. */
export const SITE_MARKS = ['baseline', 'keep', 'forbid'] as const;
/** The roles that a rule reads of each site. Like the marks, they are never guessed. */
const SITE_RULES = ['group', 'handling', 'minLoad'] as const;
/** The rules' come first, so that a column of theirs that is called `cost` is taken by then. */
export const SITE_AMOUNTS = [...SITE_RULES, 'cost', 'capacity', ...SITE_MARKS] as const;
/** The amounts that are plain numbers, which a scale multiplies. */
export const SCALED = ['demand', 'load', 'cost', 'capacity', 'handling', 'minLoad'] as const;
export const QUANTITIES = [...SCALED, 'reach', 'distance'] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** `costScale` and so on: what the file's values are multiplied by, as 1000 for thousands. */
export type ScaleOptions = { readonly [Q in Quantity as `${Q}Scale`]?: number | undefined };

/** The flag for a role's column or scale, such as `--min-load-column`. */
export function flagFor(role: string, what: 'column' | 'scale'): string {
  return `--${role.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}-${what}`;
}

/** What a message calls one value of a role. */
export function nounFor(role: Role): string {
  if (role === 'handling') return 'handling cost';
  return role === 'minLoad' ? 'least load' : role;
}

/** How text is spelled. Messages name each option as a flag in kebab-case. */
export interface TextOptions {
  /** `point` or `comma`, or the mark itself. */
  readonly decimal?: string | undefined;
  /** One character, `tab` or `space`. */
  readonly delimiter?: string | undefined;
  /** A label such as `windows-1250`. A byte-order mark overrides it. */
  readonly encoding?: string | undefined;
}

export interface TableOptions extends TextOptions, ColumnOptions {
  /** A workbook's sheet, by name or by position counted from 1. */
  readonly sheet?: string | undefined;
  /** Which labels a matrix has: one of `readChoices.matrixLabels`. */
  readonly matrixLabels?: string | undefined;
  /** The caller has its own opening cost, so cost columns are neither read nor checked. */
  readonly ignoreCosts?: boolean | undefined;
}

export interface RoadOptions {
  /** Distances run along these roads: an OpenStreetMap extract, or a layer of lines. */
  readonly roads?: Source | undefined;
  /** Its layer, if it has several. */
  readonly roadsLayer?: string | undefined;
  /** One of `readChoices.travel`, by default `car`. */
  readonly travel?: string | undefined;
  /** One of `readChoices.measure`, by default `km`. */
  readonly measure?: string | undefined;
  /** Which way people travel, on roads and in pairs: `to-sites`, the default, or `from-sites`. */
  readonly direction?: string | undefined;
}

export type Sources = Source | readonly Source[];

/** `readProblem` takes `ReadOptions<Sources>`, which may have several files of sites. */
export interface ReadOptions<Sites extends Sources = Source>
  extends TableOptions,
    RoadOptions,
    ScaleOptions {
  /** Candidate sites: points, or ids that the input knows, with or without costs. */
  readonly sites?: Sites | undefined;
  /** More sites, all of which stay open. */
  readonly keepSites?: Sources | undefined;
  /** A workbook's sheet for `keepSites`. Without that option, a sheet of the input. */
  readonly keepSheet?: string | undefined;
  /** The input's layout: one of `readChoices.format`. */
  readonly format?: string | undefined;
  /** A workbook's sheet for `sites`. Without that option, a sheet of the input. */
  readonly sitesSheet?: string | undefined;
  /** The clients' demands, names and positions, joined to the input by id or else by order. */
  readonly clients?: Source | undefined;
  /** A workbook's sheet for `clients`. Without that option, a sheet of the input. */
  readonly clientsSheet?: string | undefined;
  /** Where the sites draw from: points, or ids that the input knows. */
  readonly suppliers?: Source | undefined;
  /** A workbook's sheet for `suppliers`. Without that option, a sheet of the input. */
  readonly suppliersSheet?: string | undefined;
  /** The coordinate system of a table's x and y, such as `EPSG:27700`. */
  readonly crs?: string | undefined;
  /** A matrix's rows are its sites. Left out, the labels decide. */
  readonly transpose?: boolean | undefined;
  /** A distance that stands for no route. */
  readonly unreachable?: string | number | undefined;
  /** Leave out the rows that cannot be read, with a warning. */
  readonly skipBadRows?: boolean | undefined;
  /** Read the sites' capacities. `capacityColumn`, `capacity` and `defaultCapacity` imply it. */
  readonly capacitated?: boolean | undefined;
  /** The caller has one capacity for every site, so the file need give none. */
  readonly capacity?: number | undefined;
  /** The caller has one least load for every site, so the clients' loads count. */
  readonly minLoad?: number | undefined;
  /** The capacity of a site that the files give none. */
  readonly defaultCapacity?: number | undefined;
  /** The caller's one cost for every site. Like `ignoreCosts`, but an overridden column is named. */
  readonly openingCost?: number | undefined;
  /** The table holds what serving a whole client costs. It is read as costs per unit of demand. */
  readonly totalCosts?: boolean | undefined;
  /** What the input's distances, or its x and y, are in: one of `readChoices.distanceUnit`. */
  readonly distanceUnit?: string | undefined;
}

export interface Reading {
  readonly problem: Problem;
  /** For people: `CSV points`, `xlsx matrix`, `TSPLIB`. */
  readonly format: string;
  /** The header used for each role. Those of other files begin with `sites ` or `clients `. */
  readonly columns: Readonly<Record<string, string>>;
  readonly warnings: string[];
  /** The number of sites to open, where the file states one. */
  readonly open?: number | undefined;
  /** The sites that `baselineColumn` marks as today's. */
  readonly baseline?: readonly string[] | undefined;
  /** The sites of `keepSites`, and those that `keepColumn` marks. */
  readonly keep?: readonly string[] | undefined;
  /** The sites that `forbidColumn` marks. */
  readonly forbid?: readonly string[] | undefined;
  /** What is in reach, where the file settles that: 0 for a table of covers. */
  readonly maxDistance?: number | undefined;
  /** A table's own values, in the same order, where `totalCosts` or `distanceScale` changed them. */
  readonly fileValues?: Float64Array | undefined;
  /** Of the distances, where the input shows it: `km`, `minutes`. */
  readonly unit?: string | undefined;
  /** The clients' columns that have no role, for outputs to carry along. */
  readonly clientColumns?: readonly OwnColumn[] | undefined;
}

export interface OwnColumn {
  readonly header: string;
  /** In the order of the problem's clients. */
  readonly values: readonly string[];
}

export interface SeenCells {
  readonly headers: readonly string[];
  readonly size: number;
  /** By column. */
  readonly roles: ReadonlyMap<number, string>;
  text(record: number, column: number): string;
}

/** One file's settings, and what reading it has found so far. */
export interface Context {
  readonly options: ReadOptions;
  /** Whose data the file supplies: only clients have demands, and only sites have costs. */
  readonly side: 'clients' | 'sites' | 'both' | 'suppliers';
  /** The input, or the option that named the file. */
  readonly of: 'input' | 'sites' | 'clients' | 'suppliers';
  /** The file holds sites that all stay open. */
  readonly isKept?: boolean | undefined;
  /** No other table is read, so every column option is meant for this one. */
  readonly isAlone: boolean;
  /** Where faults are gathered, by row of the file. Without it, the first one is thrown. */
  readonly badRows?: Map<number, () => string> | undefined;
  readonly warnings: string[];
  readonly columns: Record<string, string>;
  /** What a matrix calls the quantities that have no column: a row's label, or its corner cell. */
  readonly captions: Partial<Record<Role, string>>;
  /** The roles whose column option matched a column. */
  readonly matched: Set<Role>;
  /** The texts of groups and reaches, whose amounts are indexes into this. All files share it. */
  readonly labels: IdIndex;
  /** The system that the option `crs` names, once a file has been opened. */
  namedSystem?: System | undefined;
  /** The table as far as it is understood, for a preview. */
  readonly seen: { cells?: SeenCells };
}

export function createContext(
  options: ReadOptions,
  place: Partial<Pick<Context, 'side' | 'of' | 'isKept' | 'isAlone' | 'labels'>> = {},
): Context {
  const found = { warnings: [], columns: {}, captions: {}, matched: new Set<Role>(), seen: {} };
  return {
    options,
    side: 'both',
    of: 'input',
    isAlone: true,
    labels: new IdIndex(),
    ...place,
    ...found,
  };
}

export function sheetFlag({ of, isKept }: Context): string {
  if (isKept) return '--keep-sheet';
  return of === 'input' ? '--sheet' : `--${of}-sheet`;
}

export function isCovers({ format }: ReadOptions): boolean {
  return format?.toLowerCase() === 'covers';
}

export type CapacityOptions = Pick<
  ReadOptions,
  'capacitated' | 'capacity' | 'capacityColumn' | 'defaultCapacity'
>;

export function isCapacitated(options: CapacityOptions): boolean {
  const { capacitated, capacity, capacityColumn, defaultCapacity } = options;
  return capacitated === true || (capacity ?? capacityColumn ?? defaultCapacity) !== undefined;
}

/** Whether the clients' loads bear on the plan. */
export function countsLoads(options: ReadOptions): boolean {
  return isCapacitated(options) || (options.minLoad ?? options.minLoadColumn) !== undefined;
}
