import { counted, quote } from '../wording.js';

export function rowNumbers(count: number, first: number = 1): string[] {
  const ids: string[] = [];
  for (let row = 0; row < count; row++) ids.push(String(first + row));
  return ids;
}

/** An id as it looks: without invisible characters, and with one kind of space. */
export function visibleForm(id: string): string {
  if (!/[^ -~]| {2}/.test(id)) return id;
  return id
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** What two spellings of one id have in common. */
export function labelKey(id: string): string {
  return visibleForm(id)
    .toLowerCase()
    .replace(/(?<=\p{L})\.$/u, '');
}

export function countUp(texts: readonly string[]): boolean {
  return [0, 1].some((first) => texts.every((text, at) => text === String(first + at)));
}

/** Whether a matrix's header and its id column mean one place, though typed apart. */
export function sameLabel(one: string, other: string): boolean {
  return one === other || labelKey(one) === labelKey(other);
}

export function sameLabels(some: readonly string[], others: readonly string[]): boolean {
  return some.length === others.length && some.every((id, at) => sameLabel(id, others[at]));
}

export function sameIds(some: readonly string[], others: readonly string[]): boolean {
  return some.length === others.length && some.every((id, at) => id === others[at]);
}

/**
 * Makes ids unique. The first of a name keeps it, later ones become `Name (2)` and so on, and an
 * empty one becomes its position. No id that the file has is given to another row.
 */
export function tellApart(
  given: string[],
  placeOf: (index: number) => string,
  warnings: string[],
): string[] {
  const taken = new Set(given);
  if (taken.size === given.length && !taken.has('')) return given;

  const lastCopy = new Map<string, number>();
  const repeated: number[] = [];
  const empty: number[] = [];
  const ids = given.map((id, index) => {
    if (id !== '' && !lastCopy.has(id)) {
      lastCopy.set(id, 1);
      return id;
    }
    (id === '' ? empty : repeated).push(index);
    const stem = id || String(index + 1);
    let copy = lastCopy.get(id) ?? 1;
    let unique = stem;
    while (taken.has(unique)) unique = `${stem} (${++copy})`;
    if (id !== '') lastCopy.set(id, copy);
    taken.add(unique);
    return unique;
  });

  if (repeated.length > 0) {
    const [first] = repeated;
    warnings.push(
      `${placeOf(first)}: the id ${quote(given[first])} is repeated, so this one is called ` +
        `${quote(ids[first])} (${counted(repeated.length, 'duplicate')} renamed in all). ` +
        'To use other ids, pass --id-column.',
    );
  }
  if (empty.length > 0) {
    warnings.push(
      `${placeOf(empty[0])}: the id is empty, so its position ${quote(ids[empty[0]])} is used ` +
        `(${counted(empty.length, 'empty id')} in all).`,
    );
  }
  return ids;
}

/** Numbers names in the order they first appear. */
export class IdIndex {
  readonly ids: string[] = [];
  readonly #indexes = new Map<string, number>();

  add(id: string): number {
    let index = this.#indexes.get(id);
    if (index === undefined) {
      index = this.ids.push(id) - 1;
      this.#indexes.set(id, index);
    }
    return index;
  }
}

export function isName(id: string): boolean {
  return !/^\d+$/.test(id);
}

/** For each site, the client that is the same place, or -1. */
export function twinsOf(clientIds: readonly string[], siteIds: readonly string[]): number[] {
  const exact = new Map(clientIds.map((id, client) => [id, client]));
  const loose = new Map(clientIds.map((id, client) => [labelKey(id), client]));
  // Sites `a` and `b` beside clients `A` and `B` may be other places, but longer names are not.
  return siteIds.map(
    (id) => exact.get(id) ?? (id.length > 2 ? loose.get(labelKey(id)) : undefined) ?? -1,
  );
}
