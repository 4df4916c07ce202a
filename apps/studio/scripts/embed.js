// Turns the page's script, its worker, its styles and the example into a module.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { noticesFor } from '../../facloc/scripts/notices.js';
import { bundle, writeAssets } from '../../viewer/scripts/bundle.js';

const root = fileURLToPath(new URL('..', import.meta.url));

const [script, styles, worker] = await Promise.all([
  bundle(root, 'page/main.ts'),
  bundle(root, 'page/styles.css'),
  bundle(root, 'worker/main.ts', {
    // A page on disk cannot start a worker that is a module.
    define: { 'import.meta.url': 'location.href' },
  }),
]);
const outputs = { script: script.output, worker: worker.output };
const assets = {
  script: script.asset,
  styles: styles.asset,
  worker: worker.asset.text,
  notices: noticesFor({ outputs }, root),
  example: readFileSync(join(root, '../../examples/cities.csv'), 'utf8'),
};
writeAssets(root, assets);
