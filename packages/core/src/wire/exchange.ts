import { type AnyKind, type Columns, kindOf } from '../protocol/message.js';
import { concatenate, PartReader, packRanks, packWords } from './columns.js';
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
// and its items.
const HEADER_WORDS = 3;
const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function encodeSections(sections: readonly Section[]): Uint8Array {
  const parts = sections.flatMap(({ kind, from, to, words, lists = [] }) => {
    const signature = encoder.encode(kind.signature);
    const header = Uint32Array.of(to ? 1 : 0, from.length, signature.length);
    const columns = [...packRanks(from), ...(to ? [to] : []), ...words.flatMap(packWords)];
    const listed = lists.flatMap((column) => [
      Uint32Array.from(column, ({ length }) => length),
      ...column,
    ]);
    return [header, signature, ...columns, ...listed];
  });
  return concatenate(parts);
}

export interface ExchangeRules {
  readonly senders: RankRange;
  readonly recipients: RankRange;
  readonly bandwidth: number;
}

export function decodeSections(payload: Uint8Array, rules: ExchangeRules): Section[] {
  const reader = new PartReader(payload);
  const sections: Section[] = [];
  while (!reader.isDone) {
    const [isMail, count, signatureBytes] = reader.take(Uint32Array, HEADER_WORDS);
    const kind = readKind(reader.take(Uint8Array, signatureBytes).slice());
    const from = reader.ranks(count);
    const to = isMail ? reader.take(Int32Array, count) : undefined;
    // Before the words, since a constant column takes more memory than it took bytes.
    checkSection({ kind, from, to }, rules);
    const words = kind.fields.map(() => reader.words(count));
    const lists = kind.lists?.map(() =>
      Array.from(reader.take(Uint32Array, count), (items) => reader.take(Float64Array, items)),
    );
    sections.push({ kind, from, to, words, lists });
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

function checkSection({ kind, from, to }: Omit<Section, 'words'>, rules: ExchangeRules): void {
  const { senders, recipients, bandwidth } = rules;
  if (kind.fields.length > bandwidth) {
    throw malformed(`its ${kind.name} messages have more than ${bandwidth} words`);
  }
  const stray = firstOutOfOrder(from, senders, to || bandwidth === UNLIMITED ? 0 : 1);
  if (stray !== undefined) {
    throw malformed(`sender ${stray} is out of order or belongs to another host`);
  }
  const [first, end] = recipients;
  for (let at = 0; to && at < to.length; at++) {
    if (to[at] < first || to[at] >= end) {
      throw malformed(`recipient ${to[at]} belongs to another host`);
    }
  }
}

/** The first rank that is out of range, or less than `step` above the one before. */
function firstOutOfOrder(ranks: Int32Array, [first, end]: RankRange, step: number) {
  let lowest = first;
  for (let at = 0; at < ranks.length; at++) {
    if (ranks[at] < lowest || ranks[at] >= end) return ranks[at];
    lowest = ranks[at] + step;
  }
  return undefined;
}
