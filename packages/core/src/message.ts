/** A named message shape. Each field is one word: a 64-bit number. */
export interface MessageKind<Field extends string = string> {
  readonly name: string;
  readonly fields: readonly Field[];
  /** `name(field,field)`: what identifies the kind between hosts. */
  readonly signature: string;
}

export type Fields<Field extends string> = { readonly [name in Field]: number };

/**
 * The messages of one kind from one round, in ascending order of sender. Iterate for one object per
 * message, or index the columns. The columns are shared between nodes: never write to them.
 */
export type Messages<Field extends string> = Iterable<Fields<Field | 'from'>> & {
  readonly count: number;
  readonly from: Readonly<Int32Array>;
} & { readonly [name in Field]: Readonly<Float64Array> };

const NAME = /^[\p{L}_][\p{L}\p{N}_.-]*$/u;
const RESERVED = ['from', 'count', '__proto__'];

/** Declares a kind of message, such as `message('edge', ['u', 'v'])`. */
export function message<const Field extends string = never>(
  name: string,
  fields: readonly Field[] = [],
): MessageKind<Field> {
  const odd = [name, ...fields].find((word) => !NAME.test(word));
  if (odd !== undefined) {
    throw new TypeError(`"${odd}" cannot name a message or field. Use letters, digits and _ . -`);
  }
  const taken = fields.find((field, at) => RESERVED.includes(field) || fields.indexOf(field) < at);
  if (taken !== undefined) {
    throw new TypeError(`The field name "${taken}" of message ${name} is taken. Choose another.`);
  }
  return { name, fields: [...fields], signature: `${name}(${fields.join(',')})` };
}

/** The kind that a signature stands for. Throws if it is not one. */
export function kindOf(signature: string): MessageKind {
  const [, name = '', fields] = /^([^(]*)\((.*)\)$/.exec(signature) ?? [];
  return message(name, fields ? fields.split(',') : []);
}

/** Messages of one kind, stored by column. */
export interface Columns {
  readonly from: Int32Array;
  readonly words: readonly Float64Array[];
}

export function asMessages<Field extends string>(
  { fields }: MessageKind<Field>,
  columns: Columns | undefined,
): Messages<Field> {
  const from = columns?.from ?? NO_RANKS;
  const view: Record<string | symbol, unknown> = {
    count: from.length,
    from,
    *[Symbol.iterator](): Generator<Record<string, number>> {
      for (let at = 0; columns && at < from.length; at++) {
        const received: Record<string, number> = { from: from[at] };
        for (let word = 0; word < fields.length; word++) {
          received[fields[word]] = columns.words[word][at];
        }
        yield received;
      }
    },
  };
  for (let word = 0; word < fields.length; word++) {
    view[fields[word]] = columns?.words[word] ?? NO_WORDS;
  }
  return view as Messages<Field>;
}

const NO_RANKS = new Int32Array(0);
const NO_WORDS = new Float64Array(0);
