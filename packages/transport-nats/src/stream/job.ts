import { decodeValue, encodeValue, type Plan } from '@roundtable/core/transport';
import { messageOf } from '../text.js';
import { digestOf } from './chunks.js';

/** A job without its protocol. It is all data: a host brings the code. */
export interface StoredJob {
  readonly plan: Plan;
  readonly boundaries: readonly number[];
  readonly instance: unknown;
}

export function packJob(job: StoredJob): Uint8Array {
  try {
    return encodeValue(job);
  } catch (cause) {
    throw new TypeError(
      `The instance cannot travel to other processes: ${messageOf(cause)}. Pass plain data, and ` +
        "build the rest in the protocol's inputs.",
      { cause },
    );
  }
}

export function unpackJob(bytes: Uint8Array, digest: string): StoredJob {
  if (digestOf(bytes) !== digest) {
    throw new Error('The instance in the stream is not the one that the run announced.');
  }
  return decodeValue(bytes) as StoredJob;
}
