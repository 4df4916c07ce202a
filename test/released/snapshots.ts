import { readFileSync } from 'node:fs';

/** A listing has headings with indented entries. This gives each heading, and each entry after it. */
function entriesOf(listing: string): string[] {
  let heading = '';
  return listing
    .split(/\r?\n/)
    .filter(Boolean)
    .map((line) => {
      if (line.startsWith(' ')) return `${heading}:${line}`;
      heading = line;
      return heading;
    });
}

/** What a snapshot records and a listing lacks. What was added since needs no snapshot yet. */
export function lostFrom(listing: string, snapshot: string): string[] {
  const path = new URL(`snapshots/${snapshot}.txt`, import.meta.url);
  const present = new Set(entriesOf(listing));
  return entriesOf(readFileSync(path, 'utf8')).filter((entry) => !present.has(entry));
}
