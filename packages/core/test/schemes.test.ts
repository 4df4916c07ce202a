import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { defineProtocol, registerScheme, resolveTransport, run } from '@roundtable/core';
import { countParameter } from '@roundtable/core/transport';
import { memory } from '@roundtable/transport-memory';
import { expect, test } from 'vitest';

const ranks = defineProtocol({
  name: 'ranks',
  initial: 'done',
  states: { done: { type: 'final' } },
  output: ({ context }) => context.node.rank,
});

test("a scheme of one's own gets its URL and carries a run", async () => {
  const asked: string[] = [];
  registerScheme('Pigeon:', async (url) => {
    asked.push(url.host);
    return memory({ hosts: countParameter(url, 'birds') });
  });
  const { outputs } = await run(ranks, { n: 3, transport: 'pigeon://loft?birds=2' });
  expect([outputs, asked]).toEqual([[0, 1, 2], ['loft']]);
  await expect(resolveTransport('owl:')).rejects.toThrow('worker:, nats:, tls:, pigeon:');
});

test('a scheme that no URL could have is refused', () => {
  expect(() => registerScheme('my_bus', () => memory())).toThrow('No URL can start with');
});

test.for([
  ['memory', /not a URL/],
  ['owl://ali:sesame@tower', /No transport has the scheme owl:/],
  ['memory:?host=sesame', /no parameter "host". It takes hosts/],
  ['memory:?hosts=sesame', /whole number from 1 to 1024/],
  ['memory:hosts=2', /put a \? before/],
] as const)('%s is refused without being quoted', async ([url, complaint]) => {
  const error = await resolveTransport(url).catch((reason: unknown) => reason);
  expect(`${error}`).toMatch(complaint);
  expect(`${error}`).not.toContain('sesame');
});

test('the NATS client loads only when a run goes over NATS', async () => {
  // The client is CommonJS, so the cache of `require` shows whether it has loaded.
  const script = `
    import { createRequire } from 'node:module';
    import { defineProtocol, resolveTransport, run } from '@roundtable/core';
    const { cache } = createRequire(process.cwd() + '/');
    const say = () => console.log(Object.keys(cache).some((path) => path.includes('@nats-io')));
    const idle = defineProtocol({ name: 'idle', initial: 'a', states: { a: { type: 'final' } } });

    await run(idle, { n: 1 });
    await resolveTransport('worker:');
    const transport = await resolveTransport('nats://127.0.0.1?creds=no-such-file');
    say();
    // The missing file ends the run before it dials.
    await run(idle, { n: 1, transport }).catch(say);`;
  const flags = ['--input-type=module', '-e', script];
  expect((await promisify(execFile)(process.execPath, flags)).stdout).toBe('false\ntrue\n');
});
