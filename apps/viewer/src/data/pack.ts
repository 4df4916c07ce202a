import { arrayTypes, type Ids, type Packed } from './types.js';

/** As many arguments as a call can safely take. */
const PIECE = 8_192;

function narrowestType(values: ArrayLike<number>): Packed['type'] {
  let largest = 0;
  let whole = true;
  let single = true;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    largest = Math.max(largest, value);
    whole &&= value >>> 0 === value;
    single &&= Object.is(Math.fround(value), value);
  }
  if (!whole) return single ? 'f32' : 'f64';
  if (largest < 2 ** 8) return 'u8';
  return largest < 2 ** 16 ? 'u16' : 'u32';
}

/** Without Buffer, which a browser lacks. */
function toBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += PIECE) {
    pieces.push(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + PIECE)));
  }
  return btoa(pieces.join(''));
}

/** Stores numbers in the narrowest array that loses nothing. */
export function pack(values: ArrayLike<number>): Packed {
  const type = narrowestType(values);
  const array = new arrayTypes[type](values.length);
  array.set(values);
  return { type, base64: toBase64(new Uint8Array(array.buffer)) };
}

export function packIds(ids: readonly string[]): Ids {
  return ids.every((id, row) => id === String(row + 1)) ? ids.length : ids;
}
