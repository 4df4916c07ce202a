import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { hasNats, startBroker } from '../../test/support/nats.js';
import { isThorough } from '../../test/support/thorough.js';

const inCheckout = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const page = readFileSync(inCheckout('docs/tutorial.md'), 'utf8');
const blocks = [...page.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, text]) => ({
  isSession: language === 'console',
  needsBroker: text.includes('nats-server'),
  text,
}));

const folder = mkdtempSync(join(tmpdir(), 'roundtable-tutorial-'));
symlinkSync(inCheckout('node_modules'), join(folder, 'node_modules'), 'junction');
writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
const hosts: ChildProcess[] = [];

afterAll(() => {
  for (const host of hosts) host.kill('SIGKILL');
  rmSync(folder, { recursive: true });
});

function node(args: string[]): string {
  const env = { ...process.env, FORCE_COLOR: undefined };
  const options = { cwd: folder, env, encoding: 'utf8', timeout: 120_000 } as const;
  const { stdout, stderr } = spawnSync(process.execPath, args, options);
  return stdout + stderr;
}

/** Does what a shell would with the page's commands, and gives what they print. */
async function execute(command: string): Promise<string> {
  const [program, ...args] = command.replaceAll("'", '').split(' ');
  if (command === 'npx tsc') return node([inCheckout('node_modules/typescript/bin/tsc')]);
  if (program === 'node' && args.at(-1) !== '&') return node(args);
  if (program === 'node') hosts.push(spawn(process.execPath, args.slice(0, -1), { cwd: folder }));
  else if (program === 'rm') rmSync(join(folder, args[0]));
  else if (program === 'kill') {
    const exits = hosts.map((host) => (host.kill() ? once(host, 'exit') : [host.exitCode]));
    expect((await Promise.all(exits)).map(([code]) => code)).toEqual([0, 0]);
  } else if (program !== 'nats-server') throw new Error(`The test cannot run ${command}`);
  return '';
}

/** Saves each listing and plays each session. The broker is the test's own, on a free port. */
async function follow(chosen: typeof blocks, brokerUrl = ''): Promise<void> {
  for (const { isSession, text } of chosen) {
    if (!isSession) {
      writeFileSync(join(folder, text.slice('// '.length, text.indexOf('\n'))), text);
      continue;
    }
    let session = '';
    for (const [line, command] of text.matchAll(/^\$ (.*)\n/gm)) {
      session += line + (await execute(command.replace('nats://127.0.0.1:4222', brokerUrl)));
    }
    expect(session).toBe(text);
  }
}

test.runIf(isThorough)(
  'the tutorial prints what it shows, in memory and on worker threads',
  async () => {
    expect(page).toContain("$ node main.js 'worker:");
    await follow(blocks.filter((block) => !block.needsBroker));
  },
);

test.runIf(hasNats("the tutorial's run on NATS"))('it prints the same on a broker', async () => {
  const needed = /^\/\/ (tsconfig|election|main|host)\./;
  const broker = await startBroker();
  try {
    await follow(
      blocks.filter(({ text, needsBroker }) => needsBroker || needed.test(text)),
      broker.url,
    );
    expect(hosts).toHaveLength(2);
  } finally {
    await broker.close();
  }
});

test('the tutorial arrives at the example', () => {
  const example = readFileSync(inCheckout('examples/src/leader-election.ts'), 'utf8');
  const versions = blocks.filter(({ text }) => text.startsWith('// election.ts\n'));
  expect(versions.at(-1)?.text).toBe(`// election.ts\n${example}`);
});
