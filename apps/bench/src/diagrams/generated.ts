import { fileURLToPath } from 'node:url';

export const docsFolder: string = fileURLToPath(new URL('../../../../docs', import.meta.url));

/** The page with each block between its `<!-- name -->` and the next `<!-- end -->`. */
export function withGenerated(page: string, blocks: Readonly<Record<string, string>>): string {
  return Object.entries(blocks).reduce((written, [name, block]) => {
    const opening = `<!-- ${name} -->`;
    const start = written.indexOf(opening);
    const end = written.indexOf('<!-- end -->', start);
    if (start < 0 || end < 0) throw new Error(`The page needs ${opening} and then <!-- end -->.`);
    return `${written.slice(0, start)}${opening}\n\n${block}\n\n${written.slice(end)}`;
  }, page);
}
