import { parse, stringify } from 'devalue';
import { malformed } from './frame.js';

/** Plain data, maps, sets and typed arrays as bytes. Unlike JSON it keeps Infinity and undefined. */
export function encodeValue(value: unknown): Uint8Array {
  return new TextEncoder().encode(stringify(value));
}

/** The inverse of `encodeValue`. It builds data only and never runs code. */
export function decodeValue(bytes: Uint8Array): unknown {
  try {
    return parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    throw malformed('its contents are unreadable', cause);
  }
}
