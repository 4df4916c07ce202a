import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { type Protocol, type RunSettings, run } from '@roundtable/core';
import { worker } from '@roundtable/transport-worker';
import { afterEach, describe, expect, test } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { doing } from './fixtures/define.js';
import * as fixtures from './fixtures/protocols.js';
import { typed } from './fixtures/typed.js';

const transport = 'worker:?threads=2';
const fixture = (name: string): string => new URL(`fixtures/${name}.js`, import.meta.url).href;

async function outputsOf(
  protocol: Protocol<unknown>,
  settings: RunSettings & { instance?: unknown } = {},
) {
  return (await run(protocol, { n: 2, transport, ...settings })).outputs;
}

afterEach(() => expect(process.report.getReport()).toHaveProperty('workers', []));

describe('threads', () => {
  test('default to the cores, and are never more than the nodes', async () => {
    const { outputs } = await run(fixtures.threads, { n: 3, transport: 'worker:' });
    expect(new Set(outputs).size).toBe(Math.min(3, availableParallelism()));
    expect(await outputsOf(fixtures.threads, { transport: worker({ threads: 500 }) })).toHaveLength(
      2,
    );
  });

  test('that are kept serve the next run, unless one has failed', async () => {
    const { transport, release } = worker({ threads: 2 }).keepHosts();
    try {
      const first = await outputsOf(fixtures.threads, { transport });
      expect(await outputsOf(fixtures.echo, { transport, instance: 'a' })).toEqual(['a', 'a']);
      expect(await outputsOf(fixtures.threads, { transport })).toEqual(first);
      const unknown = { ...fixtures.echo, name: 'unknown' };
      await expect(outputsOf(unknown, { transport })).rejects.toThrow('does not export');
      expect(await outputsOf(fixtures.threads, { transport })).not.toContain(first[0]);
    } finally {
      await release();
    }
  });

  test.for(['threads=0', 'threads=two', 'thread=2'])('refuse worker:?%s', async (query) => {
    await expect(outputsOf(fixtures.echo, { transport: `worker:?${query}` })).rejects.toThrow(
      /threads/,
    );
  });

  test('start from a script given on the command line', async () => {
    const script = `
      import { run } from '@roundtable/core';
      import { echo } from '${fixture('protocols')}';
      console.log(...(await run(echo, { n: 1, instance: 'hi', transport: 'worker:' })).outputs);`;
    const flags = ['--input-type=module', '-e', script];
    expect((await promisify(execFile)(process.execPath, flags)).stdout).toBe('hi\n');
  });
});

describe('a copy of a protocol', () => {
  test.for([{ inputs: () => () => 2 }, { output: () => 2 }, { durable: ['value'] }])(
    'is refused where threads would run the original: %o',
    async (change) => {
      const words = `differs from its hosts' in ${Object.keys(change)}`;
      await expect(outputsOf({ ...fixtures.echo, ...change })).rejects.toThrow(words);
    },
  );

  test('runs if it is exported, or differs only in what stays with the caller', async () => {
    expect(await outputsOf(fixtures.copy)).toEqual(['its own', 'its own']);
    const sized = { ...fixtures.echo, size: () => 1 };
    expect((await run(sized, { instance: 'a', transport })).outputs).toEqual(['a']);
  });
});

describe('the instance', () => {
  test("is shared between threads wherever its arrays lie, and the caller's is untouched", async () => {
    const counter = new Int32Array(4);
    const instance = {
      list: [{ byName: new Map([['counter', counter]]) }],
      view: counter.subarray(2),
    };
    const { outputs } = await run(fixtures.tally, { n: 4, transport, instance });
    expect(outputs).toEqual(
      expect.arrayContaining([0, 1, 2, 3].map((ticket) => ({ ticket, aliased: true }))),
    );
    expect([...counter]).toEqual([0, 0, 0, 0]);
  });

  test('arrives as it was, with cycles, views and thousands of small arrays', async () => {
    const instance: Record<string, unknown> = {
      numbers: [Infinity, -0, 5n, undefined],
      when: new Date(0),
      set: new Set([Float32Array.of(1, 2, 3).subarray(1)]),
      rows: Array.from({ length: 3000 }, (_, at) => Uint16Array.of(at)),
    };
    instance.self = instance;
    expect(await outputsOf(fixtures.echo, { instance })).toStrictEqual([instance, instance]);
  });

  test.for([
    ['function', { distance: () => 1 }],
    ['URL', [new URL('memory:')]],
  ])('may not hold a %s', async ([what, instance]) => {
    await expect(outputsOf(fixtures.echo, { instance })).rejects.toThrow(`holds a ${what}.`);
  });
});

describe('the protocol', () => {
  test('is found by name and version, behind arrays, objects and getters', async () => {
    expect(await outputsOf(fixtures.a.list[0].lazy)).toEqual(['buried', 'buried']);
    expect(await outputsOf(fixtures.b)).toEqual(['newer', 'newer']);
  });

  test.for([
    ['has no module', doing(undefined, 'homeless', () => 0), /homeless.*module: import.meta.url/],
    ['is not exported', fixtures.define('shy', () => 0), /does not export the protocol shy/],
    ['shares its name', fixtures.twins[1], /exports 2 protocols named twin/],
    [
      'is made anew by a factory',
      fixtures.define('threads', () => 0),
      /threads that was run is not/,
    ],
    ['is in a missing file', doing(fixture('absent'), 'lost', () => 0), /absent\.js/],
    [
      'runs on import',
      doing(fixture('restless'), 'restless', () => 0),
      /starts a worker run again/,
    ],
  ])('is refused if it %s', async ([, protocol, complaint]) => {
    await expect(outputsOf(protocol)).rejects.toThrow(complaint);
  });
});

describe('a TypeScript module', () => {
  test.runIf(isThorough)('loads under the test runner, with what it imports', async () => {
    expect(await outputsOf(typed)).toEqual(['red 0', 'red 1']);
  });

  test.runIf(isThorough)('loads under tsx', async () => {
    const main = fileURLToPath(new URL('fixtures/typed-main.ts', import.meta.url));
    const { stdout } = await promisify(execFile)(process.execPath, ['--import', 'tsx', main]);
    expect(stdout).toBe('red 0,red 1\n');
  });
});

describe('a thread', () => {
  test("that runs out of the heap that Node's flag gave it names the flag", async () => {
    const script = `
      import { run } from '@roundtable/core';
      import { hoarding } from '${fixture('protocols')}';
      await run(hoarding, { n: 1, transport: 'worker:' }).catch((error) => console.log(error.message));`;
    const flags = ['--max-old-space-size=64', '--input-type=module', '-e', script];
    const { stdout } = await promisify(execFile)(process.execPath, flags);
    expect(stdout).toContain('--max-old-space-size=64 sets the heap of every thread');
  });

  test('that exits fails the run', async () => {
    await expect(outputsOf(fixtures.exiting)).rejects.toMatchObject({
      code: 'transport',
      message: 'Worker thread 1 exited with code 3 in mid-run.',
    });
  });

  test('that throws fails the run with the cause', async () => {
    await expect(outputsOf(fixtures.crashing)).rejects.toMatchObject({
      message: expect.stringMatching(/Worker thread \d failed: out of the blue/),
      cause: { name: 'RangeError', stack: expect.stringContaining('protocols.js') },
    });
  });

  test('that is stuck is named at the deadline and ended', async () => {
    await expect(outputsOf(fixtures.spinning, { deadline: 1 })).rejects.toThrow(
      'worker thread 1 for',
    );
  });
});
