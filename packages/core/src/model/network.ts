/** The links of a run, which may lead one way only. A `Graph` of `@roundtable/metrics` is one. */
export interface Network {
  readonly n: number;
  /** Node v's neighbours are `targets[offsets[v]]` up to `targets[offsets[v + 1]]`, ascending. */
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
  /** Parallel to `targets`. They are for protocols to read, and slow no message down. */
  readonly lengths?: ArrayLike<number> | undefined;
}

export function linksOf({ offsets, targets }: Network, rank: number): Int32Array {
  return targets.subarray(offsets[rank], offsets[rank + 1]);
}

export function lengthsOf({ offsets, lengths }: Network, rank: number): number[] | undefined {
  return lengths && Array.prototype.slice.call(lengths, offsets[rank], offsets[rank + 1]);
}

export function hasLink(network: Network, from: number, to: number): boolean {
  return placeOfLink(network, from, to) >= 0;
}

/** Whether some link has no way back, or none of the same length. */
export function isDirected(network: Network): boolean {
  const { n, offsets, targets, lengths } = network;
  for (let from = 0; from < n; from++) {
    for (let arc = offsets[from]; arc < offsets[from + 1]; arc++) {
      const back = placeOfLink(network, targets[arc], from);
      if (back < 0 || lengths?.[back] !== lengths?.[arc]) return true;
    }
  }
  return false;
}

/** Its index in `targets`, or -1. */
function placeOfLink({ offsets, targets }: Network, from: number, to: number): number {
  let low = offsets[from];
  let high = offsets[from + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (targets[middle] === to) return middle;
    if (targets[middle] < to) low = middle + 1;
    else high = middle;
  }
  return -1;
}

export function checkNetwork(network: Network): void {
  const refuse = (fault: string): never => {
    throw new TypeError(`The network ${fault}. Build it with graphFromEdges or graphFromArcs.`);
  };
  const { n, offsets, targets, lengths }: Network = Object(network);
  if (!targets || offsets?.length !== n + 1 || offsets[0] !== 0 || offsets[n] !== targets.length) {
    refuse('is not a graph');
  }
  for (let from = 0; from < n; from++) {
    if (offsets[from + 1] < offsets[from]) refuse('is not a graph');
    for (let arc = offsets[from], previous = -1; arc < offsets[from + 1]; arc++) {
      const to = targets[arc];
      if (!(to > previous && to < n) || to === from) {
        refuse(`gives node ${from} neighbours that are not other nodes in ascending order`);
      }
      if (lengths && !Number.isFinite(lengths[arc])) {
        refuse(`has lengths, but no finite one for link ${from}→${to}`);
      }
      previous = to;
    }
  }
}

/** Few enough arguments for one call. */
const CHUNK_BYTES = 8192;

/** A network as base64, because it travels in the plan and a plan is JSON. Lengths come last. */
export function packNetwork({ n, offsets, targets, lengths }: Network): string {
  const lengthWords = new Int32Array(Float64Array.from(lengths ?? []).buffer);
  const numbers = new Int32Array(2 + n + targets.length + lengthWords.length);
  numbers[0] = n;
  numbers.set(offsets, 1);
  numbers.set(targets, 2 + n);
  numbers.set(lengthWords, 2 + n + targets.length);
  const bytes = new Uint8Array(numbers.buffer);
  let text = '';
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + CHUNK_BYTES));
  }
  return btoa(text);
}

export function unpackNetwork(packed: string): Network {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const numbers = new Int32Array(bytes.buffer);
  const n = numbers[0];
  const offsets = numbers.subarray(1, 2 + n);
  const end = 2 + n + offsets[n];
  const lengths = end < numbers.length ? new Float64Array(numbers.slice(end).buffer) : undefined;
  return { n, offsets, targets: numbers.subarray(2 + n, end), lengths };
}
