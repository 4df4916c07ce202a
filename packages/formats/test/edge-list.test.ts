import { edgesOf } from '@roundtable/metrics';
import { expect, test } from 'vitest';
import { readEdgeList } from '../src/index.js';
import { file, refusal } from './helpers.js';

async function edges(text: string) {
  const { graph, ids, warnings } = await readEdgeList(file(text));
  const named = Array.from(edgesOf(graph), ([u, v, length]) => `${ids[u]}-${ids[v]}:${length}`);
  return { ids, named, warnings };
}

test.each([
  'a b 1.5\nb c\nd',
  '# a graph\n% of four\na\tb\t1.5\n\nb   c # short\nd\n',
  'source,target,weight\na,b,1.5\nb,c,\nd,,',
  'From To\r\na, b, 1.5\r\nb c\r\nd',
  'a;b;1,5\nb;c\nd',
  'a b 1,5\nb c\nd',
  '"a","b",1.5\n"b","c"\n"d"',
])('reads %j', async (text) => {
  expect(await edges(text)).toEqual({
    ids: ['a', 'b', 'c', 'd'],
    named: ['a-b:1.5', 'b-c:1'],
    warnings: [],
  });
});

test('names may have spaces between commas or tabs', async () => {
  expect((await edges('New York,Boston\nBoston,Salem')).ids).toEqual([
    'New York',
    'Boston',
    'Salem',
  ]);
  expect((await edges('New York\tBoston')).ids).toEqual(['New York', 'Boston']);
});

test('numbered vertices are in numeric order', async () => {
  expect((await edges('u v\n10 2\n2 0')).ids).toEqual(['0', '2', '10']);
});

test('a first edge that resembles a header is kept', async () => {
  expect((await edges('u v\nv w')).named).toEqual(['u-v:1', 'v-w:1']);
  expect((await edges('v1 v2\nv3 v4')).named).toHaveLength(2);
});

test('loops and repeats are counted in a warning', async () => {
  const { named, warnings } = await edges('a b 1\nb a 2\nc c');
  expect(named).toEqual(['a-b:2']);
  expect(warnings[0]).toContain('2 lines');
});

test.each([
  ['a b far\nb c', /line 1, column 3: .*"far"/],
  ['a b\nb c -1', /line 2, column 3: .*negative/],
  ['a b\nb c NA', /line 2, column 3: give a finite length/],
  ['a b\nb c 1 2', /line 2: write two names/],
  ['a,b\nb,,5', /line 2: write two names/],
  ['# nothing', /has no edges/],
])('refuses %j', async (text, message) => {
  expect(await refusal(edges(text))).toMatch(message);
});
