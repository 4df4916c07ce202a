import { decodeValue, encodeValue, type Plan } from '@roundtable/core/transport';
import { digestOf } from './chunks.js';
import { messageOf } from './text.js';

/** A job without its protocol. It is all data: a host brings the code. */
export interface Shipment {
  readonly plan: Plan;
  readonly boundaries: readonly number[];
  readonly instance: unknown;
}

export function packShipment(shipment: Shipment): Uint8Array {
  try {
    return encodeValue(shipment);
  } catch (cause) {
    throw new TypeError(
      `The instance cannot travel to other processes: ${messageOf(cause)}. Pass plain data, and ` +
        "build the rest in the protocol's inputs.",
      { cause },
    );
  }
}

export function unpackShipment(bytes: Uint8Array, digest: string): Shipment {
  if (digestOf(bytes) !== digest) {
    throw new Error('The instance in the stream is not the one that the run announced.');
  }
  return decodeValue(bytes) as Shipment;
}
