// Packs every public package into tarballs/, each with the repository's licence.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { npm, root } from './npm.js';

const destination = join(root, 'tarballs');
const folders = ['packages', 'apps']
  .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
  .filter((folder) => existsSync(join(folder, 'package.json')))
  .filter((folder) => !JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).private);

// Tarballs of an earlier version would be installed along with these.
rmSync(destination, { recursive: true, force: true });
mkdirSync(destination);
try {
  for (const folder of folders) copyFileSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));
  const workspaces = folders.map((folder) => `--workspace=${folder}`);
  if (npm('pack', '--loglevel=warn', `--pack-destination=${destination}`, ...workspaces)) {
    console.log(`Install them together: npm install ${join(destination, '*.tgz')}`);
  } else {
    process.exitCode = 1;
  }
} finally {
  for (const folder of folders) rmSync(join(folder, 'LICENSE'), { force: true });
}
