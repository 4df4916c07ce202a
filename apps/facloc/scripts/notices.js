import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The licences of the packages whose code is in a bundle. */
export function noticesFor({ outputs }, root) {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    // A package may have a bundler for browsers leave a module out.
    .filter((path) => !path.startsWith('(disabled):'))
    .flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => noticeOf(join(root, folder)));
  return ['facloc includes the following software.\n', ...notices].join(`\n${'-'.repeat(80)}\n\n`);
}

function noticeOf(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copyright)/i.test(file))
    .map(read);
  // Some packages keep their licence at the end of the README.
  const text = texts.join('\n\n') || read('README.md').match(/^#* *licen[cs]e\b.*/ims)?.[0];
  if (!text) throw new Error(`${name} is bundled, but the text of its licence was not found.`);
  return `${name} ${version} (${license})\n\n${text}\n`;
}
