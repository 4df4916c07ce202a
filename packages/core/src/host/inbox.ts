import type { AnyKind, Columns, MessageKind } from '../protocol/message.js';
import type { Section } from '../wire/exchange.js';
import { byKind, join } from './sections.js';

/** Mail of one kind, grouped by recipient. */
interface SortedMail extends Columns {
  /** Each recipient's first position and the position after its last. */
  readonly spans: ReadonlyMap<number, Span>;
}

interface Span {
  start: number;
  end: number;
}

/** The broadcasts that reached a node. */
export type Heard = Pick<Inbox, 'heard'>;

/** One round's messages as a host holds them. A broadcast is stored once, for all its nodes. */
export class Inbox {
  private readonly broadcasts = new Map<string, Columns>();
  private readonly mail = new Map<string, SortedMail>();

  /** `sections` come in the order of the sending hosts, which keeps senders ascending. */
  constructor(sections: readonly Section[]) {
    const broadcasts = sections.filter((section) => !section.to);
    const mail = sections.filter((section) => section.to);
    for (const [signature, parts] of byKind(broadcasts))
      this.broadcasts.set(signature, join(parts));
    for (const [signature, parts] of byKind(mail)) {
      this.mail.set(signature, parts[0].lists ? sortWithLists(parts) : sortByRecipient(parts));
    }
  }

  heard(kind: MessageKind): Columns | undefined {
    return this.broadcasts.get(kind.signature);
  }

  mailFor(rank: number, kind: AnyKind): Columns | undefined {
    const mail = this.mail.get(kind.signature);
    const span = mail?.spans.get(rank);
    // Copies, because a view's buffer would reach other nodes' mail.
    return (
      mail &&
      span && {
        from: mail.from.slice(span.start, span.end),
        words: mail.words.map((column) => column.slice(span.start, span.end)),
        lists: mail.lists?.map((column) => column.slice(span.start, span.end)),
      }
    );
  }

  hasMailFor(rank: number): boolean {
    return [...this.mail.values()].some(({ spans }) => spans.has(rank));
  }

  *recipients(): Generator<number> {
    for (const { spans } of this.mail.values()) yield* spans.keys();
  }
}

function columnsFor(parts: readonly Section[]): Columns {
  const count = parts.reduce((sum, part) => sum + part.from.length, 0);
  return { from: new Int32Array(count), words: parts[0].words.map(() => new Float64Array(count)) };
}

/** Sorts each message's position along with its words, and then fetches its lists from there. */
function sortWithLists(parts: readonly Section[]): SortedMail {
  let position = 0;
  const { words, ...sorted } = sortByRecipient(
    parts.map((part) => ({
      ...part,
      words: [Float64Array.from(part.from, () => position++), ...part.words],
    })),
  );
  const lists = parts[0].lists?.map((_, field) => {
    const all = parts.flatMap((part) => part.lists?.[field] ?? []);
    return Array.from(words[0], (at) => all[at]);
  });
  return { ...sorted, words: words.slice(1), lists };
}

/** A stable counting sort whose cost follows the mail, not the number of nodes. */
function sortByRecipient(parts: readonly Section[]): SortedMail {
  const spans = new Map<number, Span>();
  const spanOf = (rank: number): Span => {
    let span = spans.get(rank);
    if (!span) {
      span = { start: 0, end: 0 };
      spans.set(rank, span);
    }
    return span;
  };
  for (const { to = [] } of parts) for (let at = 0; at < to.length; at++) spanOf(to[at]).end++;
  let offset = 0;
  for (const span of spans.values()) {
    span.start = offset;
    offset += span.end;
    span.end = span.start;
  }

  const sorted = columnsFor(parts);
  for (const { from, to = [], words } of parts) {
    for (let at = 0; at < to.length; at++) {
      const place = spanOf(to[at]).end++;
      sorted.from[place] = from[at];
      for (let word = 0; word < words.length; word++) sorted.words[word][place] = words[word][at];
    }
  }
  return { ...sorted, spans };
}
