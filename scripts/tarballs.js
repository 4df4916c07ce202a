// Packs every public package into tarballs/, each with the repository's licence.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { npm, root } from './npm.js';

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/**
 * Our own packages become peers. npm takes a peer from the other tarballs that it is given, but
 * asks the registry about a dependency first, even when a tarball then supplies it.
 */
function asPacked({ scripts: _scripts, devDependencies: _tools, dependencies = {}, ...rest }) {
  const isOurs = ([name]) => name.startsWith('@roundtable/');
  const all = Object.entries(dependencies);
  return {
    ...rest,
    dependencies: Object.fromEntries(all.filter((entry) => !isOurs(entry))),
    peerDependencies: { ...rest.peerDependencies, ...Object.fromEntries(all.filter(isOurs)) },
  };
}

function stage(folder, copy) {
  const manifest = manifestOf(folder);
  for (const name of [...manifest.files, 'README.md']) {
    cpSync(join(folder, name), join(copy, name), { recursive: true });
  }
  cpSync(join(root, 'LICENSE'), join(copy, 'LICENSE'));
  writeFileSync(join(copy, 'package.json'), `${JSON.stringify(asPacked(manifest), null, 2)}\n`);
  return copy;
}

const folders = ['packages', 'apps']
  .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
  .filter((folder) => existsSync(join(folder, 'package.json')) && !manifestOf(folder).private);

// Tarballs of an earlier version would be installed along with these.
const destination = join(root, 'tarballs');
rmSync(destination, { recursive: true, force: true });
mkdirSync(destination);
const staging = mkdtempSync(join(tmpdir(), 'roundtable-pack-'));
try {
  const copies = folders.map((folder) => stage(folder, join(staging, basename(folder))));
  if (npm('pack', '--loglevel=warn', `--pack-destination=${destination}`, ...copies)) {
    console.log(`Install them together: npm install ${join(destination, '*.tgz')}`);
  } else {
    process.exitCode = 1;
  }
} finally {
  rmSync(staging, { recursive: true });
}
