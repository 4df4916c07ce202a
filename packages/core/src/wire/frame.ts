import { RunError } from '../model/run-error.js';

/**
 * - `tick`: the coordinator tells a host to step. A payload of one byte is an `Order`.
 * - `exchange`: one host's messages for another. Its round is the one in which they are read.
 * - `report`: a host has stepped.
 * - `working`: a host is slow but alive.
 * - `failure`: a host cannot go on.
 */
const TYPES = ['tick', 'exchange', 'report', 'working', 'failure'] as const;

/** `stop` asks for every node's output as it stands, in place of a step. */
export const ORDERS = ['step', 'wrap-up', 'stop'] as const;
export type Order = (typeof ORDERS)[number];

export interface Frame {
  readonly type: (typeof TYPES)[number];
  /** The sending party. */
  readonly from: number;
  readonly round: number;
  readonly payload: Uint8Array;
}

// Little-endian: "RT", format (1 byte), type (1), sender (4), round (4), payload length (4).
const HEADER_BYTES = 16;
const MAGIC = 0x5452;
const FORMAT = 1;

export function malformed(reason: string, cause?: unknown): RunError {
  return new RunError(
    'frame',
    `A malformed frame arrived: ${reason}. Check that every host runs the same release and that ` +
      'nothing else writes to the transport.',
    cause === undefined ? {} : { cause },
  );
}

export function encodeFrame({ type, from, round, payload }: Frame): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + payload.length);
  const header = new DataView(bytes.buffer);
  header.setUint16(0, MAGIC, true);
  header.setUint8(2, FORMAT);
  header.setUint8(3, TYPES.indexOf(type));
  header.setUint32(4, from, true);
  header.setUint32(8, round, true);
  header.setUint32(12, payload.length, true);
  bytes.set(payload, HEADER_BYTES);
  return bytes;
}

export function decodeFrame(bytes: Uint8Array): Frame {
  if (bytes.length < HEADER_BYTES) throw malformed(`${bytes.length} bytes cannot hold a header`);
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  if (header.getUint16(0, true) !== MAGIC) throw malformed('it is not a Roundtable frame');
  if (bytes[2] !== FORMAT) throw malformed(`its format is ${bytes[2]}, not ${FORMAT}`);
  if (bytes[3] >= TYPES.length) throw malformed(`its type ${bytes[3]} is unknown`);
  const payload = bytes.subarray(HEADER_BYTES);
  const claimed = header.getUint32(12, true);
  if (claimed !== payload.length) {
    throw malformed(`it claims ${claimed} bytes of payload and has ${payload.length}`);
  }
  return {
    type: TYPES[bytes[3]],
    from: header.getUint32(4, true),
    round: header.getUint32(8, true),
    payload,
  };
}
