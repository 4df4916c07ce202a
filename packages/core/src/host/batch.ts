import type { AnyKind, Fields } from '../protocol/message.js';
import type { Section } from '../wire/exchange.js';

/** A growing list of messages of one kind, bound for one host or for all. */
export class Batch {
  count = 0;
  private from: Int32Array = new Int32Array(16);
  private to: Int32Array = new Int32Array(16);
  private words: Float64Array[];

  constructor(readonly kind: AnyKind) {
    this.words = kind.fields.map(() => new Float64Array(16));
  }

  push(from: number, to: number, fields: Fields<string> | undefined): void {
    if (this.count === this.from.length) this.grow();
    const names = this.kind.fields;
    for (let word = 0; word < names.length; word++) {
      const value = fields?.[names[word]];
      if (typeof value !== 'number') {
        throw new TypeError(`Field ${names[word]} of message ${this.kind.name} must be a number.`);
      }
      this.words[word][this.count] = value;
    }
    this.from[this.count] = from;
    this.to[this.count++] = to;
  }

  section(isMail: boolean): Section {
    return {
      kind: this.kind,
      from: this.from.subarray(0, this.count),
      to: isMail ? this.to.subarray(0, this.count) : undefined,
      words: this.words.map((column) => column.subarray(0, this.count)),
    };
  }

  private grow(): void {
    const copy = <Column extends Int32Array | Float64Array>(old: Column, wider: Column): Column => {
      wider.set(old);
      return wider;
    };
    const capacity = 2 * this.count;
    this.from = copy(this.from, new Int32Array(capacity));
    this.to = copy(this.to, new Int32Array(capacity));
    this.words = this.words.map((column) => copy(column, new Float64Array(capacity)));
  }
}

/** Mail with lists, whose width is known only message by message. */
export class ListBatch extends Batch {
  private readonly lists: Float64Array[][];

  constructor(
    kind: AnyKind,
    private readonly checkWidth: (kind: AnyKind, words: number, to: number) => void,
  ) {
    super(kind);
    this.lists = (kind.lists ?? []).map(() => []);
  }

  override push(from: number, to: number, fields: Fields<string> | undefined): void {
    const { kind } = this;
    const lists = (kind.lists ?? []).map((name) => {
      const given: unknown = fields?.[name];
      const isList = Array.isArray(given) || ArrayBuffer.isView(given);
      const items = isList ? Array.from(given as ArrayLike<unknown>) : [undefined];
      if (items.every((item) => typeof item === 'number')) return Float64Array.from(items);
      throw new TypeError(`List ${name} of message ${kind.name} must be an array of numbers.`);
    });
    this.checkWidth(
      kind,
      lists.reduce((sum, list) => sum + list.length, kind.fields.length),
      to,
    );
    super.push(from, to, fields);
    for (const [at, list] of lists.entries()) this.lists[at].push(list);
  }

  override section(isMail: boolean): Section {
    return { ...super.section(isMail), lists: this.lists };
  }
}
