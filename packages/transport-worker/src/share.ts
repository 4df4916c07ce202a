import { types } from 'node:util';
import { isPlainObject } from './plain.js';

type ViewConstructor = new (
  buffer: ArrayBufferLike,
  offset: number,
  length: number,
) => ArrayBufferView;

// Posting shared buffers takes time quadratic in their number, so a swarm of small ones is cloned.
const MANY_BUFFERS = 1000;
const SMALL_BYTES = 4096;

/** A copy of plain data whose typed arrays lie in shared memory. The original is left as it is. */
export function share(instance: unknown): unknown {
  const copies = new Map<unknown, unknown>();
  const buffers = new Map<ArrayBufferLike, SharedArrayBuffer>();

  const shareBuffer = (buffer: ArrayBufferLike): ArrayBufferLike => {
    if (types.isSharedArrayBuffer(buffer)) return buffer;
    let shared = buffers.get(buffer);
    if (!shared) {
      if (buffers.size >= MANY_BUFFERS && buffer.byteLength < SMALL_BYTES) return buffer;
      shared = new SharedArrayBuffer(buffer.byteLength);
      new Uint8Array(shared).set(new Uint8Array(buffer));
      buffers.set(buffer, shared);
    }
    return shared;
  };

  const remember = <Copy>(value: unknown, copy: Copy): Copy => {
    copies.set(value, copy);
    return copy;
  };

  const visit = (value: unknown): unknown => {
    if (typeof value === 'function' || typeof value === 'symbol') throw notData(typeof value);
    if (typeof value !== 'object' || value === null) return value;
    if (copies.has(value)) return copies.get(value);
    if (types.isTypedArray(value)) {
      const View: ViewConstructor = Reflect.get(globalThis, value[Symbol.toStringTag]);
      return remember(value, new View(shareBuffer(value.buffer), value.byteOffset, value.length));
    }
    if (Array.isArray(value)) {
      const copy = remember<unknown[]>(value, []);
      for (const item of value) copy.push(visit(item));
      return copy;
    }
    if (types.isMap(value)) {
      const copy = remember(value, new Map<unknown, unknown>());
      for (const [key, item] of value) copy.set(visit(key), visit(item));
      return copy;
    }
    if (types.isSet(value)) {
      const copy = remember(value, new Set<unknown>());
      for (const item of value) copy.add(visit(item));
      return copy;
    }
    if (isPlainObject(value)) {
      const copy = remember<Record<string, unknown>>(value, Object.create(null));
      for (const [key, item] of Object.entries(value)) copy[key] = visit(item);
      return copy;
    }
    const clonesWhole = [types.isDate, types.isRegExp, types.isAnyArrayBuffer, types.isDataView];
    if (clonesWhole.some((is) => is(value))) return value;
    // Cloning would strip the methods without a word.
    throw notData(value.constructor?.name ?? 'object of a class');
  };
  return visit(instance);
}

function notData(what: string): TypeError {
  return new TypeError(
    `The instance cannot travel to worker threads: it holds a ${what}. Pass plain data, and ` +
      "build the rest in the protocol's inputs.",
  );
}
