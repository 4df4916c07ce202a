import { join } from 'node:path';
import { solve } from '@roundtable/facility-location';
import { readProblem } from '@roundtable/formats';
import { describe, expect, onTestFinished } from 'vitest';
import { type Desk, type Running, test, withoutTiming } from '../support/facloc.js';
import { type BrokerOptions, hasNats, startBroker, type TestBroker } from '../support/nats.js';
import { isThorough } from '../support/thorough.js';
import { asText, LINE, largestCities, randomMatrix } from './inputs.js';

async function broker(options?: BrokerOptions): Promise<TestBroker> {
  const started = await startBroker(options);
  onTestFinished(() => started.close());
  return started;
}

async function host(desk: Desk, url: string, flags = ''): Promise<Running> {
  const running = desk.start(`host --transport ${url} ${flags}`);
  await running.says(/ ready: /);
  return running;
}

describe.runIf(hasNats('the tests of facloc host'))('facloc host', () => {
  test('gives the answer of one process, and stops cleanly on either signal', async ({ desk }) => {
    const { url, emptied } = await broker();
    const [east, west] = await Promise.all([host(desk, url, '--name east'), host(desk, url)]);
    desk.write('cities.csv', largestCities(60));
    desk.write('graph.txt', 'a b\nb c\nc d\n');
    const onHosts = `--transport ${url}?hosts=2`;
    expect(withoutTiming(await desk.solve(`cities.csv --open 5 ${onHosts}`))).toEqual(
      withoutTiming(await desk.solve('cities.csv --open 5')),
    );
    expect(await desk.output(`ruling-set graph.txt ${onHosts}`)).toBe(
      await desk.output('ruling-set graph.txt'),
    );
    await emptied();

    east.child.kill('SIGINT');
    west.child.kill('SIGTERM');
    const stderr = expect.stringMatching(/as east.* joined: .* stopped: /s);
    expect(await east.ended).toMatchObject({ code: 0, stdout: '', stderr });
    expect((await west.ended).code).toBe(0);
  });

  test.runIf(isThorough)(
    'killed in round 3 and started again, changes nothing',
    async ({ desk }) => {
      const { url } = await broker();
      const [victim] = await Promise.all([host(desk, url), host(desk, url)]);
      desk.write('cities.csv', largestCities(60));
      const { problem } = await readProblem(join(desk.folder, 'cities.csv'));
      // The library stands in for facloc solve, so that the fault can be tied to a round.
      const [result, successor] = await Promise.all([
        solve(problem, {
          openingCost: 1e9,
          transport: `${url}?hosts=2&deadline=120`,
          onRound: ({ round }) => void (round === 3 && victim.child.kill('SIGKILL')),
        }),
        victim.ended.then(() => host(desk, url)),
      ]);
      await successor.says(/ joined: /);
      expect(withoutTiming(result)).toEqual(
        withoutTiming(await desk.solve('cities.csv --opening-cost 1e9')),
      );
    },
  );

  test.runIf(isThorough)(
    'four with private rows equal one process with the whole matrix',
    async ({ desk }) => {
      const { url } = await broker();
      const rows = randomMatrix(40, 1000, 0);
      desk.write('whole.csv', asText(rows));
      await Promise.all(
        [0, 7, 20, 21].map((first, at, firsts) => {
          desk.write(`${at}.csv`, asText(rows.slice(first, firsts[at + 1])));
          return host(desk, url, `--rows ${at}.csv --first-row ${first + 1} --out own-${at}.csv`);
        }),
      );
      for (const terms of [
        '--opening-cost 1500 --gap 0.1',
        '--open 5 --keep 3 --forbid 30 --gap 0.1',
      ]) {
        const apart = await desk.solve(
          `--private-rows --transport ${url}?hosts=4 ${terms} --out a.csv`,
        );
        const whole = await desk.solve(`whole.csv --refine distributed ${terms} --out b.csv`);
        expect(withoutTiming(apart)).toEqual(withoutTiming(whole));
        expect(desk.read('a.csv')).toBe(desk.read('b.csv'));
        const linesOf = (name: string): string[] => desk.read(name).trim().split('\r\n').slice(1);
        expect([0, 1, 2, 3].flatMap((at) => linesOf(`own-${at}.csv`))).toEqual(linesOf('a.csv'));
      }
    },
  );

  test.runIf(isThorough)(
    'with ping tables and a spare give the plan of one process, and learn their part',
    async ({ desk }) => {
      const { url } = await broker();
      const ids = Array.from({ length: 30 }, (_, at) => `node ${at}`);
      const rows = randomMatrix(30, 1000).map((row, from) => [
        ids[from],
        ...row.map((time, to) => (from === to ? time / 1000 : time - 990)),
      ]);
      const table = (first: number, end: number): string =>
        asText([['id', ...ids], ...rows.slice(first, end)]);
      desk.write('whole.csv', table(0, 30));
      desk.write('east.csv', table(0, 12));
      desk.write('west.csv', table(12, 30));
      await Promise.all(
        ['east', 'east', 'west'].map((side) =>
          host(desk, url, `--rows ${side}.csv --out ${side}.json`),
        ),
      );
      for (const terms of ['--opening-cost 400', '--open 4']) {
        const apart = await desk.solve(
          `--private-rows --transport ${url}?hosts=2 ${terms} --gap 0.1 --out a.json`,
        );
        const { open, assignments, cost } = await desk.solve(
          `whole.csv --refine distributed --gap 0.1 ${terms}`,
        );
        expect(apart).toMatchObject({ open, assignments, cost });
        expect(await desk.output(`verify whole.csv a.json ${terms}`)).toMatch(/^Valid/);
        const [east, west] = ['east.json', 'west.json'].map((name) => JSON.parse(desk.read(name)));
        expect([...east.open, ...west.open]).toEqual(open);
        expect([east.assignments, west.assignments]).toEqual([
          assignments.slice(0, 12),
          assignments.slice(12),
        ]);
      }
    },
  );

  test.runIf(isThorough)(
    'a login works, and shows in no log, result, report or error',
    async ({ desk }) => {
      const { port } = await broker({ config: 'authorization { token: "hunter2" }' });
      const url = `nats://hunter2@127.0.0.1:${port}`;
      const server = await host(desk, url);
      desk.write('line.csv', LINE);
      const args = 'solve line.csv --open 2 --transport';
      const summary = await desk.output(
        `${args} ${url} --out a.json --report b.html --trace c.json`,
      );
      const refused = await desk.refusal(`${args} ${url.replace('@', 'x@')}`, 1);
      server.child.kill('SIGTERM');
      const written = ['a.json', 'b.html', 'c.json'].map((name) => desk.read(name));
      for (const text of [summary, refused, (await server.ended).stderr, ...written]) {
        expect(text.includes('hunter2')).toBe(false);
      }
    },
  );

  test.runIf(isThorough)(
    'missing hosts or a missing broker fail the run at the deadline',
    async ({ desk }) => {
      const server = await broker();
      const { url } = server;
      desk.write('line.csv', LINE);
      const args = `solve line.csv --open 2 --transport ${url}?hosts=2 --deadline 1`;
      expect(await desk.refusal(args, 1)).toMatch(/host|broker/);
      await server.stop();
      expect(await desk.refusal(args, 1)).toContain('broker');
      expect(await desk.refusal(`host --transport ${url}?deadline=1`, 1)).toContain('broker');
    },
  );

  test('Ctrl-C while waiting for hosts stops cleanly', async ({ desk }) => {
    const { url, emptied, inspect } = await broker();
    desk.write('line.csv', LINE);
    const { child, ended } = desk.start(
      `solve line.csv --open 2 --transport ${url} --deadline 150`,
    );
    // Its call for hosts is repeated until they come.
    await inspect(
      (_, connection) =>
        new Promise((heard) => connection.subscribe('roundtable.>', { callback: heard })),
    );
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/Interrupted/) });
    await emptied();
  });

  test.runIf(isThorough)(
    'refuses rows that do not fit, and flags that describe no rows',
    async ({ desk }) => {
      const { url } = await broker();
      desk.write('rows.csv', '5,0,7\n');
      const args = `host --transport ${url} --first-row 1`;
      expect(await desk.refusal(`${args} --rows rows.csv`)).toContain('Check --first-row');
      // Only once -1 is read as no route does the block's position come into question.
      desk.write('gaps.csv', '5,0,-1\n');
      expect(await desk.refusal(`${args} --rows gaps.csv --unreachable -1`)).toContain(
        'Check --first-row',
      );
      expect(await desk.refusal(args)).toContain('--first-row describes --rows');
      expect(await desk.refusal(`host --transport ${url} --out a.csv`)).toContain(
        '--out needs --rows',
      );
      for (const [out, why] of [
        ['rows.csv', 'overwrite the input'],
        ['a.txt', '.csv'],
        ['a.geojson', 'GeoJSON'],
        ['no/a.csv', 'no/a.csv'],
      ]) {
        expect(await desk.refusal(`${args} --rows rows.csv --out ${out}`)).toContain(why);
      }
    },
  );
});
