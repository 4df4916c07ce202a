// Messages stored by column, filtered and put in order.
import type { Delivers } from '../model/links.js';
import type { Section } from '../wire/exchange.js';

/** The messages at these positions, in that order. */
export function pick({ kind, from, to, words, lists }: Section, places: number[]): Section {
  return {
    kind,
    from: gather(from, places, new Int32Array(places.length)),
    to: to && gather(to, places, new Int32Array(places.length)),
    words: words.map((column) => gather(column, places, new Float64Array(places.length))),
    lists: lists?.map((column) => places.map((at) => column[at])),
  };
}

function gather<Column extends Int32Array | Float64Array>(
  column: Column,
  places: readonly number[],
  into: Column,
): Column {
  for (let at = 0; at < places.length; at++) into[at] = column[places[at]];
  return into;
}

/** A broadcast is offered with -1 as its recipient. */
export function select(section: Section, keeps: Delivers): Section {
  const { from, to } = section;
  const kept: number[] = [];
  for (let at = 0; at < from.length; at++) if (keeps(from[at], to ? to[at] : -1)) kept.push(at);
  return kept.length === from.length ? section : pick(section, kept);
}

export function byKind(sections: readonly Section[]): Map<string, Section[]> {
  const groups = new Map<string, Section[]>();
  for (const section of sections) {
    groups.set(section.kind.signature, [...(groups.get(section.kind.signature) ?? []), section]);
  }
  return groups;
}

/** Sections of one kind, one after the other. */
export function join(parts: readonly Section[]): Section {
  const [{ kind, to, words, lists }] = parts;
  const count = parts.reduce((sum, part) => sum + part.from.length, 0);
  const joined = {
    kind,
    from: new Int32Array(count),
    to: to && new Int32Array(count),
    words: words.map(() => new Float64Array(count)),
    lists: lists?.map((_, field) => parts.flatMap((part) => part.lists?.[field] ?? [])),
  };
  let offset = 0;
  for (const part of parts) {
    joined.from.set(part.from, offset);
    joined.to?.set(part.to ?? [], offset);
    for (const [word, column] of part.words.entries()) joined.words[word].set(column, offset);
    offset += part.from.length;
  }
  return joined;
}

/** Sections of one kind as one, in ascending order of sender. One sender's keep their order. */
export function merge(parts: readonly Section[]): Section {
  if (parts.length === 1) return parts[0];
  const joined = join(parts);
  const { from } = joined;
  const order = [...from.keys()].sort((a, b) => from[a] - from[b]);
  return pick(joined, order);
}
