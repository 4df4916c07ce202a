import { parse, stringify } from 'devalue';
import { malformed } from './frame.js';
import { asTable, fromTable } from './records.js';

// The length of the text (4 bytes), the text, then the bytes of the typed arrays it points to.
// As base64 in the text they would grow by a third, and a large matrix would outgrow a string.
const LENGTH_BYTES = 4;

const ARRAY_TYPES = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
] as const;

type ArrayPlace = [type: number, start: number, end: number];

/** Plain data, maps, sets and typed arrays as bytes. Unlike JSON it keeps Infinity and undefined. */
export function encodeValue(value: unknown): Uint8Array {
  const arrays: Uint8Array[] = [];
  let size = 0;
  const setAside = (item: unknown): ArrayPlace | undefined => {
    if (!ArrayBuffer.isView(item)) return undefined;
    const type = ARRAY_TYPES.findIndex(
      ({ name }) => name === Reflect.get(item, Symbol.toStringTag),
    );
    if (type < 0) return undefined;
    arrays.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    size += item.byteLength;
    return [type, size - item.byteLength, size];
  };
  const text = new TextEncoder().encode(stringify(value, { Bytes: setAside, Table: asTable }));

  const bytes = new Uint8Array(LENGTH_BYTES + text.length + size);
  new DataView(bytes.buffer).setUint32(0, text.length, true);
  let offset = LENGTH_BYTES;
  for (const part of [text, ...arrays]) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** The inverse of `encodeValue`. It builds data only and never runs code. */
export function decodeValue(bytes: Uint8Array): unknown {
  try {
    const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const textEnd = LENGTH_BYTES + header.getUint32(0, true);
    const arrays = bytes.subarray(textEnd);
    let unread = bytes.length - textEnd;
    const takeUp = ([type, start, end]: ArrayPlace): unknown => {
      const own = arrays.subarray(start, end);
      unread -= own.length;
      if (own.length !== end - start || unread < 0) throw new RangeError('An array is cut short.');
      return new ARRAY_TYPES[type](new Uint8Array(own).buffer);
    };
    const text = new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, textEnd));
    const value: unknown = parse(text, { Bytes: takeUp, Table: fromTable });
    if (unread !== 0) throw new RangeError('The length is wrong.');
    return value;
  } catch (cause) {
    throw malformed('its contents are unreadable', cause);
  }
}

export function copyOf(values: unknown[]): unknown[] {
  try {
    return decodeValue(encodeValue(values)) as unknown[];
  } catch {
    // What cannot be copied cannot travel either, and fails the run when the host reports it.
    return values;
  }
}
