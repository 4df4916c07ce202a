import { type AnyKind, type Columns, kindOf } from '../protocol/message.js';
import { malformed } from './frame.js';

/** The messages of one kind that a host sends to a host, in ascending order of sender. */
export interface Section extends Columns {
  readonly kind: AnyKind;
  /** Absent for broadcasts. */
  readonly to?: Int32Array | undefined;
}

/** A bandwidth of `Infinity`, as JSON can hold it. A link then carries any number of messages. */
export const UNLIMITED = Number.MAX_SAFE_INTEGER;

export type RankRange = readonly [first: number, end: number];

// A payload is a run of sections. Each has a header (is mail, count, signature length), then the
// signature, senders, recipients if mail, one column per field, and for each list field its lengths
// and its items. Parts are padded to 8 bytes so that columns can be read in place; like every
// platform Node supports, they are little-endian.
const HEADER_WORDS = 3;
const padded = (bytes: number): number => Math.ceil(bytes / 8) * 8;
const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function encodeSections(sections: readonly Section[]): Uint8Array {
  const parts = sections.flatMap(({ kind, from, to, words, lists = [] }) => {
    const signature = encoder.encode(kind.signature);
    const header = Uint32Array.of(to ? 1 : 0, from.length, signature.length);
    const listed = lists.flatMap((column) => [
      Uint32Array.from(column, ({ length }) => length),
      ...column,
    ]);
    return [header, signature, from, ...(to ? [to] : []), ...words, ...listed];
  });
  const payload = new Uint8Array(parts.reduce((sum, part) => sum + padded(part.byteLength), 0));
  let offset = 0;
  for (const part of parts) {
    payload.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), offset);
    offset += padded(part.byteLength);
  }
  return payload;
}

export interface ExchangeRules {
  readonly senders: RankRange;
  readonly recipients: RankRange;
  readonly bandwidth: number;
}

export function decodeSections(payload: Uint8Array, rules: ExchangeRules): Section[] {
  const { buffer, byteOffset, length } = payload.byteOffset % 8 ? new Uint8Array(payload) : payload;
  let offset = 0;
  const take = (bytes: number): number => {
    if (padded(bytes) > length - offset) throw malformed('a section runs past the end');
    offset += padded(bytes);
    return byteOffset + offset - padded(bytes);
  };

  const sections: Section[] = [];
  while (offset < length) {
    const [isMail, count, signatureBytes] = new Uint32Array(
      buffer,
      take(4 * HEADER_WORDS),
      HEADER_WORDS,
    );
    const kind = readKind(new Uint8Array(buffer, take(signatureBytes), signatureBytes).slice());
    const section: Section = {
      kind,
      from: new Int32Array(buffer, take(4 * count), count),
      to: isMail ? new Int32Array(buffer, take(4 * count), count) : undefined,
      words: kind.fields.map(() => new Float64Array(buffer, take(8 * count), count)),
      lists: kind.lists?.map(() =>
        Array.from(
          new Uint32Array(buffer, take(4 * count), count),
          (items) => new Float64Array(buffer, take(8 * items), items),
        ),
      ),
    };
    checkSection(section, rules);
    sections.push(section);
  }
  return sections;
}

function readKind(signature: Uint8Array): AnyKind {
  try {
    return kindOf(decoder.decode(signature));
  } catch (cause) {
    throw malformed('a kind of message is unreadable', cause);
  }
}

function checkSection({ kind, from, to }: Section, rules: ExchangeRules): void {
  const { senders, recipients, bandwidth } = rules;
  if (kind.fields.length > bandwidth) {
    throw malformed(`its ${kind.name} messages have more than ${bandwidth} words`);
  }
  let lowest = senders[0];
  for (let at = 0; at < from.length; at++) {
    if (from[at] < lowest || from[at] >= senders[1]) {
      throw malformed(`sender ${from[at]} is out of order or belongs to another host`);
    }
    if (to && (to[at] < recipients[0] || to[at] >= recipients[1])) {
      throw malformed(`recipient ${to[at]} belongs to another host`);
    }
    lowest = to || bandwidth === UNLIMITED ? from[at] : from[at] + 1;
  }
}
