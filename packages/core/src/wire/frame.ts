import { RunError } from '../model/run-error.js';
import { checksum } from '../support/hash.js';

/**
 * - `tick`: the coordinator tells a host to step.
 * - `mail`: one host's messages for the nodes of another. Its round is the one in which they are read.
 * - `report`: a host has stepped.
 * - `working`: a host is slow but alive.
 * - `failure`: a host cannot go on.
 * - `broadcast`: like `mail`, but the same for every other host.
 */
const TYPES = ['tick', 'mail', 'report', 'working', 'failure', 'broadcast'] as const;

export interface Frame {
  readonly type: (typeof TYPES)[number];
  /** The sending party. */
  readonly from: number;
  readonly round: number;
  readonly payload: Uint8Array;
}

export interface ReceivedFrame extends Frame {
  /** Of the payload. The sender works it out, so that its many receivers need not. */
  readonly checksum: number;
}

// Little-endian: "RT", format (1 byte), type (1), sender (4), round (4), payload length (4). Every
// format begins so. The payload follows, and since format 2 its checksum (4).
const HEADER_BYTES = 16;
const CHECKSUM_BYTES = 4;
const MAGIC = 0x5452;
const FORMAT = 2;
const FIRST_FORMAT = 1;

/** A frame from a party of another release. */
export class ForeignFrame extends RunError {
  constructor(
    readonly from: number,
    readonly format: number,
  ) {
    super('frame', `A frame of format ${format} arrived, from another release of Roundtable.`);
  }

  /** The same, told of a party by its name. */
  naming(party: string): RunError {
    const age = this.format < FORMAT ? 'old' : 'new';
    return new RunError(
      'frame',
      `The release of Roundtable on ${party} is too ${age} for the rest of this run: its frames ` +
        `have format ${this.format}, not ${FORMAT}. Upgrade the older side.`,
    );
  }
}

export function malformed(reason: string, cause?: unknown): RunError {
  return new RunError(
    'frame',
    `A malformed frame arrived: ${reason}. Check that every host runs the same release and that ` +
      'nothing else writes to the transport.',
    cause === undefined ? {} : { cause },
  );
}

/** A failure can be written in the first format, to tell a party that reads no other. */
export function encodeFrame(
  { type, from, round, payload }: Frame,
  readerFormat = FORMAT,
): Uint8Array {
  const format = readerFormat === FIRST_FORMAT ? FIRST_FORMAT : FORMAT;
  const end = HEADER_BYTES + payload.length;
  const bytes = new Uint8Array(format === FIRST_FORMAT ? end : end + CHECKSUM_BYTES);
  const header = new DataView(bytes.buffer);
  header.setUint16(0, MAGIC, true);
  header.setUint8(2, format);
  header.setUint8(3, TYPES.indexOf(type));
  header.setUint32(4, from, true);
  header.setUint32(8, round, true);
  header.setUint32(12, payload.length, true);
  bytes.set(payload, HEADER_BYTES);
  if (format !== FIRST_FORMAT) header.setInt32(end, checksum(payload), true);
  return bytes;
}

export function decodeFrame(bytes: Uint8Array): ReceivedFrame {
  if (bytes.length < HEADER_BYTES) throw malformed(`${bytes.length} bytes cannot hold a header`);
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (header.getUint16(0, true) !== MAGIC) throw malformed('it is not a Roundtable frame');
  const from = header.getUint32(4, true);
  if (bytes[2] !== FORMAT) throw new ForeignFrame(from, bytes[2]);
  if (bytes[3] >= TYPES.length) throw malformed(`its type ${bytes[3]} is unknown`);
  const end = bytes.length - CHECKSUM_BYTES;
  const claimed = header.getUint32(12, true);
  if (claimed !== end - HEADER_BYTES) {
    throw malformed(`it claims ${claimed} bytes of payload and has ${end - HEADER_BYTES}`);
  }
  return {
    type: TYPES[bytes[3]],
    from,
    round: header.getUint32(8, true),
    payload: bytes.subarray(HEADER_BYTES, end),
    checksum: header.getInt32(end, true),
  };
}
