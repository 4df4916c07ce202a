// The options of the file readers, as flags.
import type { ReadOptions } from '@roundtable/formats';
import { readChoices } from './choices.js';
import { amount, choice, type Flag, file, files, positive, text, toggle } from './kinds.js';

type ReaderFlags = { readonly [Option in keyof ReadOptions]?: Flag<ReadOptions[Option]> };

const column = (help: string): Flag<string> => text('name', help);

const amountColumns = {
  idColumn: column('the ids; each of these flags takes a header, or a position from 1'),
  demandColumn: column("the clients' demands"),
  costColumn: column("the sites' opening costs"),
};

export const columnFlags = {
  ...amountColumns,
  capacityColumn: column("the sites' capacities; implies --capacitated"),
  loadColumn: column('what each client takes of a capacity; by default its demand'),
  baselineColumn: column('yes or no for each site: whether it is open today'),
  keepColumn: column('yes or no for each site: whether it must stay open'),
  forbidColumn: column('yes or no for each site: whether it must not open'),
  groupColumn: column("each site's group, such as its plot or region, for --group-at-most"),
  handlingColumn: column('what each site charges for a unit of demand'),
  minLoadColumn: column('the least load that each site takes if it is open'),
  reachColumn: column("each client's own longest distance; a blank takes --max-distance"),
  latColumn: column('latitudes'),
  lonColumn: column('longitudes'),
  xColumn: column('x coordinates'),
  yColumn: column('y coordinates'),
  clientColumn: column('the clients of an origin-destination table'),
  siteColumn: column('its sites'),
  distanceColumn: column('its distances'),
} satisfies ReaderFlags;

export const textFlags = {
  decimal: choice(readChoices.decimal, 'the decimal mark'),
  delimiter: text('char', 'what separates cells: one character, tab or space'),
  encoding: text('label', 'the encoding of text, such as windows-1250'),
} satisfies ReaderFlags;

const sheetFlags = {
  sheet: text('name', "a workbook's sheet, by name or by position from 1"),
  matrixLabels: choice(readChoices.matrixLabels, 'which labels a matrix has'),
};

const unreachable = text('value', 'a distance that stands for no route, such as -1 or 999999');

const scale = (what: string): Flag<number> =>
  positive('factor', `multiply ${what} by this, such as 1000 for thousands`);

const quantityFlags = {
  distanceUnit: choice(readChoices.distanceUnit, "the unit of the input's distances or x and y"),
  totalCosts: toggle("a table's values are what serving the whole client costs"),
  defaultCapacity: amount('amount', 'the capacity of a site whose cell is blank'),
  demandScale: scale('the demands'),
  loadScale: scale('the loads'),
  costScale: scale("the file's opening costs"),
  capacityScale: scale("the file's capacities"),
  handlingScale: scale("the file's handling costs"),
  minLoadScale: scale("the file's least loads"),
  reachScale: scale("the file's reaches"),
  distanceScale: scale("a table's distances"),
};

export const readingFlags = {
  format: choice(readChoices.format, "the input's layout, if it is not recognised"),
  ...textFlags,
  ...sheetFlags,
  clients: file("the clients' demands, names and positions, beside a matrix or pairs"),
  clientsSheet: text('name', 'their sheet, in --clients or else in the input'),
  keepSites: files('more sites, all of which stay open; repeatable'),
  keepSheet: text('name', 'their sheet, in --keep-sites or else in the input'),
  transpose: toggle("a matrix's rows are the sites"),
  direction: choice(
    readChoices.direction,
    'which way people travel, on roads and in pairs, by default the first',
  ),
  crs: text('system', "the coordinate system of a table's x and y, such as EPSG:27700"),
  unreachable,
  skipBadRows: toggle('leave out the rows that cannot be read, and say which'),
  ...quantityFlags,
} satisfies ReaderFlags;

/** What applies to a host's rows of a matrix. */
export const tableFlags = {
  ...amountColumns,
  ...textFlags,
  ...sheetFlags,
  unreachable,
} satisfies ReaderFlags;
