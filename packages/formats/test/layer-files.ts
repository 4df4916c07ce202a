// Small map layers, written byte by byte from each format's specification.
import initSqlJs from 'sql.js/dist/sql-wasm-inline.js';

type Row = Record<string, string | number>;

const int32 = (value: number, isBig = false) => {
  const bytes = Buffer.alloc(4);
  bytes[isBig ? 'writeInt32BE' : 'writeInt32LE'](value);
  return bytes;
};
const doubles = (values: number[]) => Buffer.from(Float64Array.from(values).buffer);

/** Each shape is a point, or the points of one line. */
export function shp(shapes: (number[] | number[][])[]): Buffer {
  const isLine = Array.isArray(shapes[0][0]);
  const records = shapes.flatMap((shape, at) => {
    const head = isLine
      ? [int32(3), Buffer.alloc(32), int32(1), int32(shape.length), int32(0)]
      : [int32(1)];
    const body = Buffer.concat([...head, doubles(shape.flat())]);
    return [int32(at + 1, true), int32(body.length / 2, true), body];
  });
  const bytes = Buffer.concat([Buffer.alloc(100), ...records]);
  bytes.writeInt32BE(9994, 0);
  bytes.writeInt32BE(bytes.length / 2, 24);
  bytes.writeInt32LE(1000, 28);
  bytes.writeInt32LE(isLine ? 3 : 1, 32);
  return bytes;
}

/** Text is written a byte to a character. */
export function dbf(rows: Row[], deleted = -1): Buffer {
  const keys = Object.keys(rows[0]);
  const head = Buffer.alloc(32 * keys.length + 33);
  head.writeUInt32LE(rows.length, 4);
  head.writeUInt16LE(head.length, 8);
  head.writeUInt16LE(20 * keys.length + 1, 10);
  keys.forEach((key, at) => {
    head.write(key, 32 * at + 32);
    head.write(typeof rows[0][key] === 'number' ? 'N' : 'C', 32 * at + 43);
    head[32 * at + 48] = 20;
  });
  head[head.length - 1] = 0x0d;
  const lines = rows.map(
    (row, at) =>
      (at === deleted ? '*' : ' ') + keys.map((key) => `${row[key]}`.padEnd(20)).join(''),
  );
  return Buffer.concat([head, Buffer.from(lines.join(''), 'latin1')]);
}

export const wkbPoint = (position: number[]) =>
  Buffer.concat([Buffer.of(1), int32(1), doubles(position)]);

export async function geoPackage(
  epsg: number,
  layers: Record<string, [name: string, demand: number, position: number[]][]>,
): Promise<Uint8Array> {
  const database = new (await initSqlJs()).Database();
  database.exec(`
    CREATE TABLE gpkg_contents (table_name, data_type);
    CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
    CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
    INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'EPSG', ${epsg}, 'undefined')`);
  for (const [title, rows] of Object.entries(layers)) {
    const header = Buffer.concat([Buffer.from('GP\0\x03'), int32(7), Buffer.alloc(32)]).toString(
      'hex',
    );
    const values = rows.map(
      ([name, demand, position]) =>
        `(x'${header}${wkbPoint(position).toString('hex')}', '${name}', ${demand})`,
    );
    database.exec(`
      INSERT INTO gpkg_contents VALUES ('${title}', 'features');
      INSERT INTO gpkg_geometry_columns VALUES ('${title}', 'geom', 7);
      CREATE TABLE "${title}" (fid INTEGER PRIMARY KEY, geom, name, demand);
      INSERT INTO "${title}" (geom, name, demand) VALUES ${values}`);
  }
  const bytes = database.export();
  database.close();
  return bytes;
}

export const geoJson = (features: [geometry: unknown, properties?: object][], crs?: string) =>
  JSON.stringify({
    type: 'FeatureCollection',
    crs: crs && { type: 'name', properties: { name: crs } },
    features: features.map(([geometry, properties]) => ({ type: 'Feature', geometry, properties })),
  });

/** The bytes with a few of them changed, or cut short. */
export function mangled(
  bytes: Uint8Array,
  edits: [at: number, byte: number][],
  cut?: number | null,
) {
  const copy = Uint8Array.from(bytes);
  for (const [at, byte] of edits) copy[at % copy.length] = byte;
  return typeof cut === 'number' ? copy.slice(0, cut % copy.length) : copy;
}
