// Installs if the lock file asks for something that is not there, then builds what has changed.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm, root } from './npm.js';

const packagesIn = (path) => JSON.parse(readFileSync(join(root, path), 'utf8')).packages;

/** npm keeps a lock file of what it has installed. Optional packages differ by platform. */
function isInstalled() {
  const record = 'node_modules/.package-lock.json';
  if (!existsSync(join(root, record))) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn('package-lock.json'))
    .filter(([path, { optional }]) => path.includes('node_modules/') && !optional)
    .every(
      ([path, { version }]) => installed[path]?.version === version && existsSync(join(root, path)),
    );
}

const install = () =>
  npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error');
const isReady = (isInstalled() || install()) && npm('run', '--silent', 'build');
process.exitCode = isReady ? 0 : 1;
