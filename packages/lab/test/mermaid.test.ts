import { chartOf, defineProtocol } from '@roundtable/core';
import { phaseKing } from '@roundtable/examples/phase-king';
import { triangles } from '@roundtable/examples/triangles';
import { mermaid } from '@roundtable/lab';
import { expect, test } from 'vitest';

const greet = (): void => {};
const isLate = (): boolean => true;

const nested = defineProtocol({
  name: 'nested',
  initial: 'work',
  on: { round: '.end' },
  states: {
    work: {
      initial: 'ask',
      onDone: 'end',
      states: {
        ask: { entry: greet, on: { round: [{ guard: isLate, target: 'over' }, {}] } },
        over: { type: 'final' },
      },
    },
    end: { type: 'final' },
  },
});

const linesOf = (diagram: string): string[] => diagram.split('\n').map((line) => line.trim());

test('draws nested states, and every transition by its names', () => {
  expect(linesOf(mermaid(nested))).toEqual([
    'stateDiagram-v2',
    'state "work" as work {',
    'state "ask / greet" as work_ask',
    'state "over" as work_over',
    '[*] --> work_ask',
    'work_over --> [*]',
    '}',
    'state "end" as end',
    '[*] --> work',
    'end --> [*]',
    'state "any state" as _',
    '_ --> end : round',
    'work --> end : done',
    'work_ask --> work_over : round [isLate]',
    'work_ask --> work_ask : round',
  ]);
});

test('names called protocols, and actions and guards that are given by name', () => {
  expect(mermaid(triangles)).toMatch(/state "routing" as routing {\n +state "balanced-routing" as/);
  expect(linesOf(mermaid(triangles))).toContain('routing --> adding : done');
  expect(mermaid(phaseKing)).toMatch(/"voting \/ vote".*\/ takeMajority.*\[allHaveRuled]/s);
});

test('folds a state into one box, or draws it alone', () => {
  const folded = mermaid(nested, { fold: ({ key }) => (key === 'work' ? 'part' : undefined) });
  expect(linesOf(folded)).toContain('state "work / part" as work');
  expect(linesOf(folded)).toContain('work --> end : done');
  expect(folded).not.toContain('ask');
  expect(linesOf(mermaid(chartOf(nested).states[0]))[1]).toBe('state "ask / greet" as work_ask');
});

test("keeps names that are Mermaid's own, or hold its signs, as text", () => {
  const states = {
    note: {},
    'a-b': {},
    a_b: {},
    a: { initial: 'b', states: { b: {} } },
    '"<b>': {},
  };
  const diagram = mermaid(defineProtocol({ name: 'odd', initial: 'note', states }));
  const ids = [...diagram.matchAll(/" as (\S+)/g)].map(([, id]) => id);
  expect(new Set(ids).size).toBe(6);
  for (const id of ids) expect(id).toMatch(/^(?!note$)\w+$/);
  expect(diagram).toContain('state "#34;#60;b#62;"');
});

test('refuses what is no protocol', () => {
  expect(() => mermaid(nested.machine as never)).toThrow('needs a protocol');
  expect(() => mermaid(nested, { folded: true } as never)).toThrow('no "folded"');
});
