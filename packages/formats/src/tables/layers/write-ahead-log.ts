// While a GIS has a GeoPackage open, the saved edits are in a `-wal` file beside it.
// The layout is in section 4 of SQLite's "Database File Format".
import { fileLimits } from '../../bytes/bytes.js';

const HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;
const LITTLE_ENDIAN_MAGIC = 0x377f0682;

/** A copy of the database, with the pages of every finished transaction in the log. */
export function withLog(database: Uint8Array, log: Uint8Array = new Uint8Array(0)): Uint8Array {
  if (log.length < HEADER_BYTES) return new Uint8Array(database);
  const view = new DataView(log.buffer, log.byteOffset, log.length);
  const isLittleEndian = view.getUint32(0) === LITTLE_ENDIAN_MAGIC;
  const pageBytes = view.getUint32(8);
  const frameBytes = FRAME_HEADER_BYTES + pageBytes;

  const sums = new Uint32Array(2);
  const addToSums = (start: number, end: number): void => {
    for (let at = start; at < end; at += 8) {
      sums[0] += view.getUint32(at, isLittleEndian) + sums[1];
      sums[1] += view.getUint32(at + 4, isLittleEndian) + sums[0];
    }
  };
  addToSums(0, HEADER_BYTES - 8);

  // The sums run on from frame to frame. They fail at a torn frame, and at one from an older log.
  let committedEnd = 0;
  let size = database.length;
  for (let frame = HEADER_BYTES; frame + frameBytes <= log.length; frame += frameBytes) {
    addToSums(frame, frame + 8);
    addToSums(frame + FRAME_HEADER_BYTES, frame + frameBytes);
    if (sums[0] !== view.getUint32(frame + 16) || sums[1] !== view.getUint32(frame + 20)) break;
    const pagesAfterCommit = view.getUint32(frame + 4);
    if (pagesAfterCommit === 0) continue;
    committedEnd = frame + frameBytes;
    size = pagesAfterCommit * pageBytes;
  }
  if (size > 2 * fileLimits.bytes)
    throw new RangeError('The log claims more than both files hold.');

  const whole = new Uint8Array(size);
  whole.set(database.subarray(0, size));
  for (let frame = HEADER_BYTES; frame < committedEnd; frame += frameBytes) {
    const start = (view.getUint32(frame) - 1) * pageBytes;
    if (start < size)
      whole.set(log.subarray(frame + FRAME_HEADER_BYTES, frame + frameBytes), start);
  }
  return whole;
}
