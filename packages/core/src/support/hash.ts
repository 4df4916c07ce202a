import { isPlain } from './checks.js';

/** Stirs a 32-bit word into a hash. */
export function mix(sum: number, word: number): number {
  const product = Math.imul(sum ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Multiply and shift, a word at a time. It guards against mistakes, not against forgery. */
export function checksum(bytes: Uint8Array): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sum = bytes.length;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) sum = mix(sum, words.getInt32(at, true));
  for (; at < bytes.length; at++) sum = mix(sum, bytes[at]);
  return sum;
}

/** A checksum of everything that a value holds. Each object that it meets is added to `seen`. */
export function fingerprint(whole: unknown, seen = new Set<object>(), opensClasses = true): number {
  let sum = 0;
  const waiting = [whole];
  for (const value of waiting) {
    if (typeof value === 'function') continue;
    if (typeof value !== 'object' || value === null) {
      const text = String(value);
      for (let at = 0; at < text.length; at++) sum = mix(sum, text.charCodeAt(at));
      sum = mix(sum, (typeof value).length);
    } else if (!seen.has(value)) {
      seen.add(value);
      const bytes = ArrayBuffer.isView(value) && value;
      const parts = bytes ? [] : partsOf(value, opensClasses);
      sum = mix(
        sum,
        bytes
          ? checksum(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength))
          : parts.length + 1,
      );
      for (const part of parts) waiting.push(part);
    }
  }
  return sum;
}

function partsOf(value: object, opensClasses: boolean): unknown[] {
  if (Array.isArray(value) || value instanceof Set) return [...value];
  if (value instanceof Map) return [...value.keys(), ...value.values()];
  if (!opensClasses && !isPlain(value)) return [];
  // Getters are not run, because they may compute.
  return Object.keys(value).flatMap((key) => [
    key,
    Object.getOwnPropertyDescriptor(value, key)?.value,
  ]);
}
