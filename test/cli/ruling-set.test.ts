import { run } from '@roundtable/core';
import { election } from '@roundtable/examples/leader-election';
import { rulingSets } from '@roundtable/protocols';
import { expect } from 'vitest';
import { test } from '../support/facloc.js';
import { isThorough } from '../support/thorough.js';

const TRIANGLE_AND_HERMIT = 'ann bob\nbob cy\ncy ann\nhermit\n';

test.runIf(isThorough).for(Object.keys(rulingSets))(
  '%s runs on an edge list',
  async (name, { desk }) => {
    desk.write('graph.txt', TRIANGLE_AND_HERMIT);
    const args = `ruling-set graph.txt --ruling-set ${name} --seed 4 --json`;
    const answer = await desk.output(args);
    expect(JSON.parse(answer)).toMatchObject({
      rulingSet: name,
      vertices: 4,
      edges: 3,
      chosen: [expect.stringMatching(/^(ann|bob|cy)$/), 'hermit'],
    });
    expect(await desk.output(`${args} --transport worker:?threads=2`)).toBe(answer);
  },
);

test('its report is the replay of its trace', async ({ desk }) => {
  desk.write('graph.txt', TRIANGLE_AND_HERMIT);
  await desk.output('ruling-set graph.txt --trace trace.json --report direct.html');
  const title = 'super-fast on graph.txt';
  await desk.output(['replay', 'trace.json', '--out', 'later.html', '--title', title]);
  expect(desk.read('direct.html')).toContain(title);
  expect(desk.read('later.html')).toBe(desk.read('direct.html'));
});

test("replay opens the trace of a protocol that isn't the command's", async ({ desk }) => {
  const { trace = {} } = await run(election, { n: 5, trace: true });
  desk.write('trace.json', trace);
  expect(await desk.output('replay trace.json --out page.html')).toBe('Wrote page.html\n');
  expect(desk.read('page.html')).toMatch(/<title>leader-election/);
});

test('replay refuses what is no trace, and needs a page to write', async ({ desk }) => {
  desk.write('other.json', { format: 1 });
  expect(await desk.refusal('replay other.json --out a.html')).toContain('not a Roundtable trace');
  expect(await desk.refusal('replay other.json')).toContain('--out');
});
