import { arrayTypes, type Ids, type Packed } from '../src/data/types.js';

export type Numbers = ArrayLike<number> & Iterable<number>;

export function unpack({ type, base64 }: Packed): Numbers {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new arrayTypes[type](bytes.buffer);
}

export function unpackColumns<Key extends string>(
  columns: Readonly<Record<Key, Packed>>,
): Record<Key, Numbers> {
  const entries = Object.entries<Packed>(columns).map(([key, packed]) => [key, unpack(packed)]);
  return Object.fromEntries(entries);
}

export function unpackIds(ids: Ids): (index: number) => string {
  return (index) => (typeof ids === 'number' ? String(index + 1) : ids[index]);
}
