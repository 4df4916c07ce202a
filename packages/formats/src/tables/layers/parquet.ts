import { limits } from '@roundtable/metrics';
import {
  type FileMetaData,
  type ParquetReadOptions,
  parquetMetadata,
  parquetReadObjects,
  parquetSchema,
  type SchemaTree,
} from 'hyparquet';
import { fileLimits } from '../../bytes/bytes.js';
import type { Context, NamedBytes } from '../../reading.js';
import { checkLimit, quoteSome } from '../../wording.js';
import type { HeaderTest } from '../grid.js';
import { gridOfArrays, isObject, type JsonObject } from '../records.js';
import { type Features, recordOf } from './features.js';
import { WGS84_UNLESS_TOLD } from './projection.js';
import type { Crs } from './systems/contract.js';

/** GeoParquet's encodings beside WKB, which hyparquet decodes itself. */
const NATIVE_TYPES = ['Point', 'LineString', 'Polygon'].flatMap((type) => [type, `Multi${type}`]);

export async function readParquet(
  { name, bytes }: NamedBytes,
  context: Context,
  listsPairs: HeaderTest,
): Promise<Features> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const chunks = metadata.row_groups.flatMap(({ columns }) =>
    columns.flatMap((chunk) => chunk.meta_data ?? []),
  );
  const total = (sizes: bigint[]): number => Number(sizes.reduce((sum, size) => sum + size, 0n));
  const unpacked = total(chunks.map((chunk) => chunk.total_uncompressed_size));
  checkLimit(name, unpacked, fileLimits.unpackedBytes, 'unpacked bytes');
  checkLimit(name, total(chunks.map((chunk) => chunk.num_values)), fileLimits.sheetCells, 'values');

  const { children } = parquetSchema(metadata);
  const fields = children.filter(isReadable).map(({ element }) => element);
  const geo = objectOf(jsonAt(metadata, 'geo'));
  const described = objectOf(geo.columns);
  const shapes = fields.filter(
    (field) => Object.hasOwn(described, field.name) || /^GEO/.test(field.logical_type?.type ?? ''),
  );
  const primary = shapes.find((field) => field.name === geo.primary_column) ?? shapes[0];
  const rows = total(metadata.row_groups.map((group) => group.num_rows));
  checkLimit(name, rows * fields.length, fileLimits.sheetCells, 'cells');
  // Only a list of pairs may have more rows than there may be places.
  if (primary || !listsPairs(gridOfArrays(name, [fields.map((field) => field.name)]))) {
    checkLimit(name, rows, limits.points, primary ? 'features' : 'rows');
  }
  const unread = children.filter((child) => !isReadable(child)).map(({ element }) => element.name);
  if (unread.length > 0) {
    context.warnings.push(
      `${name}: left out ${quoteSome(unread)}, since intervals and BSON cannot be read. To use such a column, store it as a number.`,
    );
  }

  const isBuiltIn = chunks.every(({ codec }) => codec === 'SNAPPY' || codec === 'UNCOMPRESSED');
  const compressors = isBuiltIn ? undefined : (await import('hyparquet-compressors')).compressors;
  const read = (key: string): Promise<unknown[]> => columnOf({ file, metadata, compressors }, key);

  // pandas stores its index last, where in a CSV file it comes first.
  const index = [objectOf(jsonAt(metadata, 'pandas')).index_columns].flat();
  const keys = fields
    .filter((field) => !shapes.includes(field) && !(primary && field.name === 'bbox'))
    .map((field) => field.name)
    .sort((a, b) => Number(index.includes(b)) - Number(index.includes(a)));
  const headers = keys.map((key) => (key === '__index_level_0__' ? '' : key));
  const columns: unknown[][] = [];
  for (const key of keys) columns.push(await read(key));
  const shapesRead = primary && (await read(primary.name));
  const records = (shapesRead ?? columns[0]).map((_, row) =>
    recordOf(
      headers,
      columns.map((column) => column[row]),
    ),
  );
  if (!primary) return { name, kind: 'Parquet', records };

  const { encoding, crs = crsOfType(primary.logical_type, metadata) } = objectOf(
    described[primary.name],
  );
  const type = NATIVE_TYPES.find((native) => native.toLowerCase() === encoding);
  const geometries = shapesRead.map((value) =>
    type ? { type, coordinates: coordinatesOf(value) } : value,
  );
  return { name, kind: 'GeoParquet', records, geometries, crs: crsOf(crs) };
}

function isReadable({ element, children }: SchemaTree): boolean {
  return !['INTERVAL', 'BSON'].includes(element.converted_type ?? '') && children.every(isReadable);
}

/** A chunk at a time: of several that fail together, hyparquet leaves all but one unhandled. */
async function columnOf(
  source: Pick<ParquetReadOptions, 'file' | 'compressors'> & { metadata: FileMetaData },
  key: string,
): Promise<unknown[]> {
  const values: unknown[] = [];
  for (const { num_rows: count } of source.metadata.row_groups) {
    const [rowStart, rowEnd] = [values.length, values.length + Number(count)];
    const rows = await parquetReadObjects({ ...source, columns: [key], rowStart, rowEnd });
    for (const row of rows) values.push(row[key]);
    if (values.length !== rowEnd) throw new RangeError('A group has lost rows.');
  }
  return values;
}

const objectOf = (value: unknown): JsonObject => (isObject(value) ? value : {});

function jsonAt({ key_value_metadata: entries }: FileMetaData, key: string): unknown {
  return JSON.parse(entries?.find((entry) => entry.key === key)?.value ?? 'null');
}

function coordinatesOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(coordinatesOf);
  return isObject(value) ? [value.x, value.y] : undefined;
}

/** Parquet's own geometry type gives a code, PROJJSON, or the key under which that is stored. */
function crsOfType(type: unknown, metadata: FileMetaData): unknown {
  const { crs } = objectOf(type);
  if (typeof crs !== 'string') return undefined;
  if (crs.startsWith('projjson:')) return jsonAt(metadata, crs.slice('projjson:'.length));
  return crs.startsWith('{') ? JSON.parse(crs) : crs.replace(/^srid:/, 'EPSG:');
}

/** Left out, it means WGS 84. Null means that it is unknown. */
function crsOf(crs: unknown): Crs | undefined {
  if (crs === undefined) return WGS84_UNLESS_TOLD;
  if (typeof crs === 'string') return { code: crs };
  if (!isObject(crs)) return undefined;
  const { authority, code } = objectOf(crs.id);
  return { code: code === undefined ? undefined : `${authority}:${code}`, definition: crs };
}
