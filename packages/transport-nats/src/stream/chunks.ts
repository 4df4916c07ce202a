import { createHash } from 'node:crypto';
import { RunError } from '@roundtable/core';

// A chunk is the SHA-256 of its frame (32 bytes), the frame's length (4), its own offset in the
// frame (4), then its part of the frame. Numbers are little-endian.
const DIGEST_BYTES = 32;
const HEADER_BYTES = DIGEST_BYTES + 8;
const MAX_FRAME_BYTES = 2 ** 30;

/** Room for the header above and the broker's own headers. */
const OVERHEAD_BYTES = 256;
/** Small enough that a slow link delivers one well within a request's time limit. */
const MAX_PART_BYTES = 2 ** 18;

export const partBytesFor = (maxPayload: number): number =>
  Math.min(MAX_PART_BYTES, maxPayload - OVERHEAD_BYTES);

export const tooSmall = (maxPayload: number): Error =>
  new Error(
    `A max_payload of ${maxPayload} bytes is too small for this run. Raise it to 4 KB or more on ` +
      'every server and account that the run passes through.',
  );

export const digestOf = (bytes: Uint8Array | string): string =>
  createHash('sha256').update(bytes).digest('hex');

export interface Chunk {
  /** Follows from the content, so the broker knows a replayed chunk as one that it has. */
  readonly id: string;
  readonly bytes: Uint8Array;
}

export function splitFrame(frame: Uint8Array, partBytes: number): Chunk[] {
  if (frame.length > MAX_FRAME_BYTES) throw oversized(frame.length);
  const digest = digestOf(frame);
  return Array.from({ length: Math.ceil(frame.length / partBytes) || 1 }, (_, index) => {
    const part = frame.subarray(index * partBytes, (index + 1) * partBytes);
    const bytes = Buffer.alloc(HEADER_BYTES + part.length);
    bytes.write(digest, 'hex');
    bytes.writeUInt32LE(frame.length, DIGEST_BYTES);
    bytes.writeUInt32LE(index * partBytes, DIGEST_BYTES + 4);
    bytes.set(part, HEADER_BYTES);
    return { id: `${digest}.${index}`, bytes };
  });
}

interface Pieces {
  readonly length: number;
  readonly byOffset: Map<number, Uint8Array>;
  received: number;
}

/** Puts frames together from chunks in any order, some of them repeated. */
export class Assembler {
  private readonly unfinished = new Map<string, Pieces>();

  /** Returns the frame that this chunk completes. A length is never trusted with an allocation. */
  add(bytes: Uint8Array): Uint8Array | undefined {
    if (bytes.length < HEADER_BYTES) throw malformed(`${bytes.length} bytes cannot hold a header`);
    const chunk = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const digest = chunk.toString('hex', 0, DIGEST_BYTES);
    const length = chunk.readUInt32LE(DIGEST_BYTES);
    const offset = chunk.readUInt32LE(DIGEST_BYTES + 4);
    const part = bytes.subarray(HEADER_BYTES);
    if (length > MAX_FRAME_BYTES) throw oversized(length);
    if (offset + part.length > length) throw malformed('a chunk runs past the end of its frame');

    const pieces = this.unfinished.get(digest) ?? { length, byOffset: new Map(), received: 0 };
    if (pieces.length !== length) throw malformed('its chunks disagree about its length');
    this.unfinished.set(digest, pieces);
    if (pieces.byOffset.has(offset)) return undefined;
    pieces.byOffset.set(offset, part);
    pieces.received += part.length;
    if (pieces.received < length) return undefined;

    this.unfinished.delete(digest);
    const frame = new Uint8Array(length);
    for (const [at, piece] of pieces.byOffset) frame.set(piece, at);
    if (digestOf(frame) !== digest) throw malformed('its contents do not match its digest');
    return frame;
  }
}

function malformed(reason: string): RunError {
  return new RunError(
    'frame',
    `A malformed frame arrived: ${reason}. Check that nothing else writes to the run's stream.`,
  );
}

function oversized(length: number): RunError {
  return new RunError(
    'frame',
    `A frame of ${length} bytes is oversized: over NATS, the instance and what one host sends ` +
      'another in a round are each limited to 1 GiB.',
  );
}
