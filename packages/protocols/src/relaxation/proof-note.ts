// A proof as a note, for a caller that may have to break the run off and would then get no outputs.
// A note holds text, so the numbers go as the base64 of their bytes.

/** By rank. */
export interface NotedProof {
  readonly prices: Float64Array;
  readonly loads: Float64Array;
}

/** A function takes only so many arguments. */
const BYTES_AT_ONCE = 2 ** 13;

export function writeProof({ prices, loads }: NotedProof): string {
  const both = new Float64Array(2 * prices.length);
  both.set(prices);
  both.set(loads, prices.length);
  const bytes = new Uint8Array(both.buffer);
  let text = '';
  for (let at = 0; at < bytes.length; at += BYTES_AT_ONCE) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + BYTES_AT_ONCE));
  }
  return btoa(text);
}

export function readProof(note: string): NotedProof {
  const text = atob(note);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const both = new Float64Array(bytes.buffer);
  return { prices: both.slice(0, both.length / 2), loads: both.slice(both.length / 2) };
}
