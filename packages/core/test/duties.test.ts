import { type Board, type Duty, type Node, run, withFaults } from '@roundtable/core';
import { describe, expect, test } from 'vitest';
import { failureOf, one, pair, scripted } from './scripted.js';

const isLate = (board: Board) => board.round > 6;

/** Takes the duty on in round 1, and answers with the round in which the chart next steps. */
const dutiful = (duty: Duty, until?: (board: Board) => boolean) =>
  scripted((node) => (node.round > 1 ? node.round : void node.takeDuty(duty, until)));

function gossip(node: Node) {
  const heard = [...node.heard(one).value, ...node.mail(pair).a].reduce((a, b) => a + b, 0);
  node.note({ heard });
  if (node.random() < 0.5) node.broadcast(one, { value: heard + node.rank });
  else node.send((node.rank + 2) % node.n, pair, { a: heard, b: node.round });
}

describe.each([
  ['on one host', {}],
  ['in an audit', { audit: true }],
  ['on three hosts with late and repeated frames', { transport: withFaults('memory:?hosts=3') }],
])('%s', (_, settings) => {
  test('a duty is counted and traced as the same steps of a chart are', async () => {
    const options = { n: 7, trace: true };
    const byChart = scripted((node) =>
      isLate(node) ? node.round : void (node.round > 1 && gossip(node)),
    );
    const result = await run(dutiful(gossip, isLate), { ...options, ...settings });
    expect(result).toEqual(await run(byChart, options));
    expect(result.messages).toBeGreaterThan(5 * 7);
  });

  test('all nodes hear of a request to wrap up in the same round', async () => {
    const hurry = new AbortController();
    const { outputs } = await run(
      dutiful(gossip, (board) => board.isWrappingUp === true),
      { n: 7, ...settings, wrapUp: hurry.signal, onRound: (s) => s.round === 4 && hurry.abort() },
    );
    expect(outputs).toEqual(Array(7).fill(5));
  });
});

test('the chart gets no event while the duty runs', async () => {
  const rounds: unknown[] = [];
  const listener = (seen) =>
    seen.type === '@xstate.event' && seen.event.type === 'round' && rounds.push(seen.event.round);
  await run(dutiful(gossip, isLate), { n: 3, inspect: { ranks: [1], listener } });
  expect(rounds).toEqual([7]);
});

test('returning true wakes that node alone, in the same round', async () => {
  const protocol = dutiful((node) => node.round === node.rank + 2);
  expect((await run(protocol, { n: 3 })).outputs).toEqual([2, 3, 4]);
});

test('a duty can hand over to another, or to sleep', async () => {
  const calls: string[] = [];
  const second = (node: Node) => {
    calls.push(`second ${node.round}`);
    node.sleep(isLate);
  };
  const first = (node: Node) => {
    calls.push(`first ${node.round}`);
    node.takeDuty(second);
  };
  expect((await run(dutiful(first), { n: 1 })).outputs).toEqual([7]);
  expect(calls).toEqual(['first 2', 'second 3']);
});

test.each([
  [
    'bandwidth',
    /second message/,
    (node: Node) => [1, 2].some(() => node.broadcast(one, { value: 0 })),
  ],
  ['node', /no node 9/, (node: Node) => node.send(9, one, { value: 0 })],
  ['node', /must be synchronous/, async () => {}],
])('a faulty duty fails with %s: %s', async (code, text, duty) => {
  const error = await failureOf(run(dutiful(duty, isLate), { n: 3 }));
  expect(error).toMatchObject({ code, node: 0, round: 2, state: 'working' });
  expect(error.message).toMatch(text);
});
