import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { type Desk, ROOT, test } from '../support/facloc.js';
import { LINE } from './inputs.js';

const DIST = join(ROOT, 'apps/facloc/dist');

/** For each heavy part of the bundle, some text that only it has. */
const MARKS = {
  xstate: 'xstate.init',
  zod: 'ZodError',
  viewer: 'Content-Security-Policy',
  nats: '$JS.API',
  xlsx: 'sharedStrings',
  highs: 'mip_rel_gap',
};

function partsIn(paths: readonly string[]): string[] {
  const code = paths.map((path) => readFileSync(path, 'utf8')).join();
  return Object.entries(MARKS).flatMap(([part, mark]) => (code.includes(mark) ? part : []));
}

async function partsLoadedBy(desk: Desk, args: string): Promise<string[]> {
  desk.write(
    'hooks.mjs',
    `import { appendFileSync } from 'node:fs';
    export const load = (url, context, next) => {
      appendFileSync('loaded.txt', url + '\\n');
      return next(url, context);
    };`,
  );
  desk.write(
    'watch.mjs',
    "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);",
  );
  await desk.output(args, { nodeFlags: ['--import', './watch.mjs'] });
  const urls = desk.read('loaded.txt').match(/^file:.*/gm) ?? [];
  return partsIn(urls.map((url) => fileURLToPath(url)));
}

test('every part is in the bundle, with the licences of its libraries', () => {
  const scripts = readdirSync(DIST).filter((name) => name.endsWith('.js'));
  expect(partsIn(scripts.map((name) => join(DIST, name)))).toEqual(Object.keys(MARKS));
  const notices = readFileSync(join(DIST, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['commander', 'xstate', 'rxjs', 'seedrandom', '@nats-io/jetstream']) {
    expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
  }
});

test.for([
  ['--help', []],
  ['solve line.csv --open 2 --out plan.csv', ['xstate']],
  ['solve line.csv --config config.json', ['xstate']],
  ['solve line.csv --open 2 --report plan.html', ['xstate', 'viewer']],
] as const)('%s loads only %j', async ([args, parts], { desk }) => {
  desk.write('line.csv', LINE);
  desk.write('config.json', { open: 2 });
  expect(await partsLoadedBy(desk, args)).toEqual(parts);
});
