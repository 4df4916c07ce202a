import { refuseUnknownKeys } from '../support/checks.js';

/** A named message shape. Each field is one word, a 64-bit number, and a list is one per item. */
export interface MessageKind<Field extends string = string, List extends string = never> {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly lists?: readonly List[];
  /** `name(field,field,list[])`: what identifies the kind between hosts. */
  readonly signature: string;
}

export type AnyKind = MessageKind<string, string>;

export type Fields<Field extends string> = { readonly [name in Field]: number };

/**
 * The messages of one kind from one round, in ascending order of sender. Iterate for one object per
 * message, or index the columns. The columns are shared between nodes: never write to them.
 */
export type Messages<Field extends string> = Iterable<Fields<Field | 'from'>> & {
  readonly count: number;
  readonly from: Readonly<Int32Array>;
} & { readonly [name in Field]: Readonly<Float64Array> };

export type Lists<List extends string> = { readonly [name in List]: readonly number[] };

/** Mail of a kind with lists. A list's column holds an array for each message. */
export type ListMessages<Field extends string, List extends string> = Iterable<
  Fields<Field | 'from'> & Lists<List>
> &
  Omit<Messages<Field>, typeof Symbol.iterator> & {
    readonly [name in List]: readonly (readonly number[])[];
  };

const NAME = /^[\p{L}_][\p{L}\p{N}_.-]*$/u;
const RESERVED = ['from', 'count', '__proto__'];

/** Declares a kind of mail with lists, such as `message('view', ['depth'], { lists: ['ids'] })`. */
export function message<const Field extends string = never, const List extends string = never>(
  name: string,
  fields: readonly Field[],
  more: { readonly lists: readonly List[] },
): MessageKind<Field, List>;
// `ReturnType` sees only the last overload, so the plain kind comes last.
/** Declares a kind of message, such as `message('edge', ['u', 'v'])`. */
export function message<const Field extends string = never>(
  name: string,
  fields?: readonly Field[],
): MessageKind<Field>;
export function message(
  name: string,
  fields: readonly string[] = [],
  more: { readonly lists?: readonly string[] } = {},
): AnyKind {
  refuseUnknownKeys(`Message ${name}`, more, ['lists']);
  const { lists = [] } = more;
  const names = [...fields, ...lists];
  const odd = [name, ...names].find((word) => !NAME.test(word));
  if (odd !== undefined) {
    throw new TypeError(`"${odd}" cannot name a message or field. Use letters, digits and _ . -`);
  }
  const taken = names.find((field, at) => RESERVED.includes(field) || names.indexOf(field) < at);
  if (taken !== undefined) {
    throw new TypeError(`The field name "${taken}" of message ${name} is taken. Choose another.`);
  }
  const signature = `${name}(${[...fields, ...lists.map((list) => `${list}[]`)].join(',')})`;
  return { name, fields: [...fields], signature, ...(lists.length > 0 && { lists: [...lists] }) };
}

/** The kind that a signature stands for. Throws if it is not one. */
export function kindOf(signature: string): AnyKind {
  const [, name = '', inside] = /^([^(]*)\((.*)\)$/.exec(signature) ?? [];
  const names = inside ? inside.split(',') : [];
  const fields = names.filter((field) => !field.endsWith('[]'));
  const lists = names.filter((field) => field.endsWith('[]')).map((list) => list.slice(0, -2));
  return message(name, fields, { lists });
}

/** Messages of one kind, stored by column. */
export interface Columns {
  readonly from: Int32Array;
  readonly words: readonly Float64Array[];
  /** For each list field, the list of each message. */
  readonly lists?: readonly (readonly Float64Array[])[] | undefined;
}

export function asMessages<Field extends string>(
  { fields }: MessageKind<Field, string>,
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

export function asListMessages(kind: AnyKind, columns: Columns | undefined): Messages<string> {
  const numbers = asMessages(kind, columns);
  const lists = (kind.lists ?? []).map(
    (name, at) => [name, (columns?.lists?.[at] ?? []).map((list) => Array.from(list))] as const,
  );
  const rows = Array.from(numbers, (row, at) => ({
    ...row,
    ...Object.fromEntries(lists.map(([name, column]) => [name, column[at]])),
  }));
  const view = { ...numbers, ...Object.fromEntries(lists), [Symbol.iterator]: () => rows.values() };
  return view as never;
}

const NO_RANKS = new Int32Array(0);
const NO_WORDS = new Float64Array(0);
