/** The links of a run. A `Graph` of `@roundtable/metrics` is one. */
export interface Network {
  readonly n: number;
  /** Node v's neighbours are `targets[offsets[v]]` up to `targets[offsets[v + 1]]`, ascending. */
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
}

export function linksOf({ offsets, targets }: Network, rank: number): Int32Array {
  return targets.subarray(offsets[rank], offsets[rank + 1]);
}

export function hasLink({ offsets, targets }: Network, from: number, to: number): boolean {
  let low = offsets[from];
  let high = offsets[from + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (targets[middle] === to) return true;
    if (targets[middle] < to) low = middle + 1;
    else high = middle;
  }
  return false;
}

export function checkNetwork(network: Network): void {
  const refuse = (fault: string): never => {
    throw new TypeError(`The network ${fault}. Build it with graphFromEdges or generateGraph.`);
  };
  const { n, offsets, targets }: Network = Object(network);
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
      if (!hasLink(network, to, from)) refuse(`links ${from} to ${to}, but not ${to} to ${from}`);
      previous = to;
    }
  }
}

/** Few enough arguments for one call. */
const CHUNK_BYTES = 8192;

/** A network as base64, because it travels in the plan and a plan is JSON. */
export function packNetwork({ n, offsets, targets }: Network): string {
  const numbers = new Int32Array(2 + n + targets.length);
  numbers[0] = n;
  numbers.set(offsets, 1);
  numbers.set(targets, 2 + n);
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
  return { n, offsets: numbers.subarray(1, 2 + n), targets: numbers.subarray(2 + n) };
}
