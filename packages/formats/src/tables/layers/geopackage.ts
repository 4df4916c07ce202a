import { InputError, limits } from '@roundtable/metrics';
import { wkbToGeojson } from 'hyparquet/src/wkb.js';
import initSqlJs, { type Database } from 'sql.js/dist/sql-wasm-inline.js';
import { fileLimits } from '../../bytes/bytes.js';
import type { Context, NamedBytes } from '../../reading.js';
import { checkLimit } from '../../wording.js';
import { chooseLayer, type Features, recordOf } from './features.js';
import type { Crs } from './systems/contract.js';
import { withLog } from './write-ahead-log.js';

/** By the three bits of a geometry's flags that say which ranges precede it. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

/** Stored tables only, since a view can compute without end. QGIS keeps its styles in a table. */
const LAYERS = `
  SELECT c.table_name, g.column_name, s.organization, s.organization_coordsys_id, s.definition
  FROM gpkg_contents c
  JOIN sqlite_master m ON m.name = c.table_name COLLATE NOCASE AND m.type = 'table'
  LEFT JOIN gpkg_geometry_columns g ON g.table_name = c.table_name
  LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
  WHERE c.data_type IN ('features', 'attributes') AND c.table_name != 'layer_styles'
  ORDER BY c.rowid`;

export async function readGeoPackage(
  { name, bytes, siblings = [] }: NamedBytes,
  context: Context,
): Promise<Features> {
  // The package's `browser` field leaves SQLite out of a page, which it would grow by a megabyte.
  if (typeof initSqlJs !== 'function') {
    throw new InputError(
      `${name} is a GeoPackage, which only the facloc command reads. Use that, or export it as GeoJSON.`,
    );
  }
  const log = siblings.find((sibling) => sibling.name.endsWith('-wal'));
  const database = new (await initSqlJs()).Database(withLog(bytes, log?.bytes));
  try {
    return featuresIn(name, database, context);
  } finally {
    database.close();
  }
}

function featuresIn(name: string, database: Database, context: Context): Features {
  const rowsOf = (query: string): unknown[][] => database.exec(query)[0]?.values ?? [];
  const system = rowsOf(`SELECT 1 FROM sqlite_master WHERE type = 'table' AND name IN
    ('gpkg_contents', 'gpkg_geometry_columns', 'gpkg_spatial_ref_sys')`);
  const layers = system.length === 3 ? rowsOf(LAYERS) : [];
  if (layers.length === 0) {
    throw new InputError(
      `${name} is a database without a table of features. Export the layer as a GeoPackage.`,
    );
  }
  const titles = layers.map(([title]) => String(title));
  const [title, geometryColumn, ...reference] = layers[chooseLayer(name, titles, context)];
  const table = quoted(title);
  const columns = rowsOf(`PRAGMA table_info(${table})`);
  const count = Number(rowsOf(`SELECT count(*) FROM ${table}`)[0][0]);
  if (geometryColumn !== null) checkLimit(name, count, limits.points, 'features');
  checkLimit(name, count * columns.length, fileLimits.sheetCells, 'cells');

  const isGeometry = (header: unknown): boolean =>
    String(header).toLowerCase() === String(geometryColumn).toLowerCase();
  // The key that GDAL adds only counts the rows.
  const headers = columns
    .filter(([, header, , , , isKey]) => !isGeometry(header) && !(isKey && header === 'fid'))
    .map(([, header]) => String(header));
  // A long whole number is an id, whose last digits a double would lose.
  const cells = headers
    .map(quoted)
    .map(
      (cell) =>
        `iif(typeof(${cell}) = 'integer' AND ${cell} > ${Number.MAX_SAFE_INTEGER}, CAST(${cell} AS TEXT), ${cell})`,
    );
  const shape = geometryColumn === null ? 'NULL' : quoted(geometryColumn);
  const rows = rowsOf(`SELECT ${[...cells, shape].join(', ')} FROM ${table}`);
  return {
    name,
    kind: 'GeoPackage',
    records: rows.map((row) => recordOf(headers, row)),
    geometries: geometryColumn === null ? undefined : rows.map((row) => geometryOf(row.at(-1))),
    crs: crsOf(reference),
  };
}

const quoted = (identifier: unknown): string => `"${String(identifier).replaceAll('"', '""')}"`;

function crsOf([organization, number, definition]: unknown[]): Crs | undefined {
  const code = /^(EPSG|ESRI)$/i.test(String(organization))
    ? `${organization}:${number}`
    : undefined;
  const isDefined = typeof definition === 'string' && definition !== 'undefined';
  return code || isDefined ? { code, definition: isDefined ? definition : undefined } : undefined;
}

function geometryOf(blob: unknown): unknown {
  if (!(blob instanceof Uint8Array)) return null;
  const offset = 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7];
  if (blob[0] !== 0x47 || blob[1] !== 0x50 || Number.isNaN(offset)) throw new Error('No geometry.');
  return wkbToGeojson({ view: new DataView(blob.buffer, blob.byteOffset, blob.length), offset });
}
