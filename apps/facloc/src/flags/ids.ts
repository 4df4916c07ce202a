/** A comma, then an id in quotes or whatever precedes the next comma. */
const ITEM = /,(?:\s*"((?:[^"]|"")*)"\s*(?=,|$)|[^,]*)/g;

/**
 * Splits comma-separated lists of ids. An id with a comma in it may be quoted as in CSV, and needs
 * no quotes if it is among the `known` ones.
 */
export function splitIds(lists: readonly string[], known: readonly string[]): string[] {
  const withCommas = new Set(known.filter((id) => id.includes(',')));
  const mostItems = [...withCommas].reduce((most, id) => Math.max(most, id.split(',').length), 1);
  return lists.flatMap((list) => {
    const items = [...`,${list}`.matchAll(ITEM)];
    const ids: string[] = [];
    for (let at = 0; at < items.length; ) {
      const quoted: string | undefined = items[at][1];
      let span = quoted === undefined ? mostItems : 1;
      while (span > 1 && !withCommas.has(asTyped(items.slice(at, at + span)))) span--;
      ids.push(quoted?.replaceAll('""', '"') ?? asTyped(items.slice(at, at + span)));
      at += span;
    }
    return ids.filter((id) => id !== '');
  });
}

function asTyped(items: readonly RegExpExecArray[]): string {
  const joined = items.map(([item]) => item).join('');
  return joined.slice(1).trim();
}
