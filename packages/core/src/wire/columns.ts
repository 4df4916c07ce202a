// Columns of numbers as bytes. Every host reads every broadcast, so a column takes the shortest of
// a few forms, all of them exact. Parts are padded to 8 bytes so that they can be read in place;
// like every platform Node supports, they are little-endian.
import { malformed } from './frame.js';

/** A column begins with its form and one more number, which only `bitmap` uses. */
const FORMS = { doubles: 0, integers: 1, singles: 2, constant: 3, bitmap: 4 } as const;

const padded = (bytes: number): number => Math.ceil(bytes / 8) * 8;

/** Ascending ranks that lie close together take a bit for each rank from the first to the last. */
export function packRanks(ranks: Int32Array): ArrayBufferView[] {
  const first = ranks[0];
  const bitmapBytes = ((ranks[ranks.length - 1] - first) >> 3) + 1;
  if (!(bitmapBytes < ranks.byteLength) || !ascends(ranks)) {
    return [Uint32Array.of(FORMS.integers, 0), ranks];
  }
  const bitmap = new Uint8Array(bitmapBytes);
  for (let at = 0; at < ranks.length; at++) {
    const bit = ranks[at] - first;
    bitmap[bit >> 3] |= 1 << (bit & 7);
  }
  return [Uint32Array.of(FORMS.bitmap, bitmapBytes), Int32Array.of(first), bitmap];
}

function ascends(ranks: Int32Array): boolean {
  for (let at = 1; at < ranks.length; at++) if (ranks[at] <= ranks[at - 1]) return false;
  return true;
}

export function packWords(words: Float64Array): ArrayBufferView[] {
  let isConstant = words.length > 0;
  let areIntegers = true;
  let areSingles = true;
  for (let at = 0; at < words.length && (isConstant || areIntegers || areSingles); at++) {
    isConstant &&= Object.is(words[at], words[0]);
    areIntegers &&= Object.is(words[at], words[at] | 0);
    areSingles &&= Object.is(words[at], Math.fround(words[at]));
  }
  if (isConstant) return [Uint32Array.of(FORMS.constant, 0), words.subarray(0, 1)];
  if (areIntegers) return [Uint32Array.of(FORMS.integers, 0), new Int32Array(words)];
  if (areSingles) return [Uint32Array.of(FORMS.singles, 0), new Float32Array(words)];
  return [Uint32Array.of(FORMS.doubles, 0), words];
}

export function concatenate(parts: readonly ArrayBufferView[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + padded(part.byteLength), 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), offset);
    offset += padded(part.byteLength);
  }
  return bytes;
}

interface ViewType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): View;
}

/** Reads back, in order, the parts that were concatenated. */
export class PartReader {
  private readonly bytes: Uint8Array;
  private offset = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes.byteOffset % 8 ? new Uint8Array(bytes) : bytes;
  }

  get isDone(): boolean {
    return this.offset >= this.bytes.length;
  }

  take<View>(Type: ViewType<View>, count: number): View {
    const { buffer, byteOffset, length } = this.bytes;
    const start = this.offset;
    this.offset += padded(count * Type.BYTES_PER_ELEMENT);
    if (this.offset > length) throw malformed('a section runs past the end');
    return new Type(buffer, byteOffset + start, count);
  }

  ranks(count: number): Int32Array {
    const [form, bitmapBytes] = this.take(Uint32Array, 2);
    if (form === FORMS.integers) return this.take(Int32Array, count);
    if (form !== FORMS.bitmap) throw malformed(`ranks cannot have form ${form}`);
    const [first] = this.take(Int32Array, 1);
    return unpackBitmap(this.take(Uint8Array, bitmapBytes), first, count);
  }

  words(count: number): Float64Array {
    const [form] = this.take(Uint32Array, 2);
    if (form === FORMS.doubles) return this.take(Float64Array, count);
    if (form === FORMS.integers) return new Float64Array(this.take(Int32Array, count));
    if (form === FORMS.singles) return new Float64Array(this.take(Float32Array, count));
    if (form !== FORMS.constant) throw malformed(`words cannot have form ${form}`);
    return new Float64Array(count).fill(this.take(Float64Array, 1)[0]);
  }
}

function unpackBitmap(bitmap: Uint8Array, first: number, count: number): Int32Array {
  // A count is never trusted with an allocation.
  const ranks = new Int32Array(Math.min(count, 8 * bitmap.length));
  let found = 0;
  for (let at = 0; at < bitmap.length; at++) {
    // Each turn takes the lowest bit that is set.
    for (let bits = bitmap[at]; bits !== 0; bits &= bits - 1) {
      ranks[found++] = first + 8 * at + 31 - Math.clz32(bits & -bits);
    }
  }
  if (found !== count) throw malformed(`a section claims ${count} senders and has ${found}`);
  return ranks;
}
