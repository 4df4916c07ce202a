import { type Adversary, markLinks, message, type Node, parseTrace, run } from '@roundtable/core';
import { generateGraph, graphFromArcs, graphFromEdges } from '@roundtable/metrics';
import { describe, expect, test } from 'vitest';
import { chatter, exchange, failureOf, one, ping, scripted } from './scripted.js';

const network = generateGraph('path', { n: 4 });

test.each<[string, (node: Node) => unknown, string, RegExp]>([
  ['mail to a stranger', (node) => node.send(2, ping), 'bandwidth', /no link 0→2/],
  ['a broadcast', (node) => node.broadcast(ping), 'bandwidth', /Use sendAll/],
  ['two to all', (node) => [node.sendAll(ping), node.sendAll(ping)], 'bandwidth', /second message/],
  ['listening for broadcasts', (node) => node.heard(ping), 'node', /read node.mail/],
  ['common knowledge', (node) => node.common(() => 1), 'node', /no common knowledge/],
])('a network refuses %s', async (_, misuse, code, words) => {
  const error = await failureOf(
    run(
      exchange(misuse, () => 0),
      { network },
    ),
  );
  expect(error).toMatchObject({ code, node: 0, message: expect.stringMatching(words) });
});

test('on the clique, the neighbours are all the others', async () => {
  const greeting = exchange(
    (node) => node.sendAll(ping),
    (node) => `${node.neighbours} ${node.mail(ping).from}`,
  );
  expect((await run(greeting, { n: 3 })).outputs).toEqual(['1,2 1,2', '0,2 0,2', '0,1 0,1']);
});

describe.each(['memory:', 'memory:?hosts=3'])('on %s', (transport) => {
  const survey = exchange(
    (node) => node.sendAll(ping),
    (node) => [node.neighbours, node.lengths, [...node.mail(ping).from]],
  );

  test('a directed network has its arcs and their lengths', async () => {
    const network = graphFromArcs(3, [
      [0, 2, 0.5],
      [0, 1, 7],
      [1, 0, 3],
    ]);
    const { outputs, trace } = await run(survey, { network, transport, trace: true });
    expect(outputs).toEqual([
      [[1, 2], [7, 0.5], [1]],
      [[0], [3], [0]],
      [[], [], [0]],
    ]);
    expect(parseTrace(JSON.stringify(trace)).network).toEqual({
      edgeCount: 3,
      directed: true,
      edges: [0, 1, 0, 2, 1, 0],
      lengths: [7, 0.5, 3],
    });
    const backwards = exchange(
      (node) => node.send(0, ping),
      () => 0,
    );
    await expect(run(backwards, { network, transport })).rejects.toThrow(/no link 2→0/);
  });

  test('an edge has one length, and links without any have none', async () => {
    const weighted = graphFromEdges(3, [
      [2, 0, 4],
      [1, 2],
    ]);
    const { outputs, trace } = await run(survey, { network: weighted, transport, trace: true });
    expect(outputs.map((output) => output?.[1])).toEqual([[4], [1], [4, 1]]);
    expect(trace?.network).toEqual({ edgeCount: 2, edges: [0, 2, 1, 2], lengths: [4, 1] });
    for (const options of [{ network }, { n: 2 }]) {
      expect((await run(survey, { ...options, transport })).outputs[0]?.[1]).toBeUndefined();
    }
  });

  test('a trace has the changes of marked links, and a crash clears them', async () => {
    const marking = scripted((node) => {
      markLinks(node, node.round < 3 ? node.neighbours : node.neighbours.slice(1));
      return node.round === 3 || undefined;
    });
    const adversary = { crashes: [{ node: 3, round: 2 }] };
    const { trace } = await run(marking, { network, transport, adversary, trace: true });
    const marks = trace?.rounds.map(({ marks = [] }) =>
      marks.map(({ node, to }) => `${node}:${to}`),
    );
    expect(marks).toEqual([['0:1', '1:0,2', '2:1,3', '3:2'], ['3:'], ['0:', '1:2', '2:3']]);
    const stray = scripted((node) => markLinks(node, [2]));
    await expect(run(stray, { network, transport })).rejects.toThrow(/no link between . and 2/);
  });
});

test('a duty on a network ends at its round', async () => {
  const isLate = ({ round }: { round: number }) => round > 3;
  const protocol = scripted((node) =>
    node.round > 1 ? node.round : void node.takeDuty((self) => self.sendAll(ping), isLate),
  );
  expect(await run(protocol, { network })).toMatchObject({ outputs: [4, 4, 4, 4], messages: 12 });
});

describe('list fields', () => {
  const view = message('view', ['hops'], { lists: ['ids', 'none'] });
  /** Every node learns who is within two hops. */
  const ball = scripted((node) => {
    const ids = [...new Set([node.rank, ...node.mail(view).ids.flat()])].sort();
    if (node.round === 3) return { ids, first: [...node.mail(view)][0] };
    node.sendAll(view, { hops: node.round, ids, none: [] });
  });

  test.each(['memory:', 'memory:?hosts=3'])('count by their length on %s', async (transport) => {
    const { outputs, words } = await run(ball, { network, transport, bandwidth: Infinity });
    expect(outputs.map((output) => output?.ids.join(''))).toEqual(['012', '0123', '0123', '123']);
    expect(outputs[2]?.first).toEqual({ from: 1, hops: 2, ids: [0, 1, 2], none: [] });
    expect(words).toBe(6 * 2 + (2 * 3 + 4 * 4));
  });

  test('stay with their messages when others are lost', async () => {
    const adversary: Adversary = { cuts: [{ link: [0, 1], rounds: [2, 2] }] };
    const { outputs } = await run(ball, { network, adversary });
    expect(outputs[1]?.first).toEqual({ from: 2, hops: 2, ids: [1, 2, 3], none: [] });
  });

  test('are held to the bandwidth', async () => {
    const { message } = await failureOf(run(ball, { network, bandwidth: 3 }));
    expect(message).toMatch(/^Node 1,.* round 2, put 4 words \(view\) on link 1→0/);
  });

  test.each<[(node: Node) => void, RegExp]>([
    [(node) => node.send(0, view, { hops: 1, ids: ['a'] } as never), /ids .* array of numbers/],
    [(node) => node.broadcast(view as never), /travel as mail/],
  ])('refuse misuse %#', async (misuse, words) => {
    await expect(
      run(
        exchange(misuse, () => 0),
        { n: 1 },
      ),
    ).rejects.toThrow(words);
  });
});

test('losses have the given rate, and are independent between links and rounds', async () => {
  const [n, rounds] = [30, 30];
  const options = { n, trace: true, adversary: { loss: 0.3 } };
  const { trace, lost = 0, messages } = await run(chatter(rounds), options);
  expect(lost / messages).toBeCloseTo(0.3, 2);
  const isLost = (round: number, from: number, to: number) =>
    trace?.rounds[round % rounds].sent?.[from % n].lost?.includes(to % n) ?? false;
  const pairings = [
    (round: number, from: number, to: number) => isLost(round + 1, from, to),
    (round: number, from: number, to: number) => isLost(round, to, from),
    (round: number, from: number, to: number) => isLost(round, from + 1, to),
    (round: number, from: number, to: number) => isLost(round, from, to + 1),
  ];
  for (const isOtherLost of pairings) {
    let both = 0;
    for (let at = 0; at < rounds * n * n; at++) {
      const place = [Math.floor(at / n / n), Math.floor(at / n) % n, at % n] as const;
      if (isLost(...place) && isOtherLost(...place)) both++;
    }
    expect(Math.abs(both / messages - 0.09)).toBeLessThan(0.01);
  }
  const again = (adversary: Adversary, seed: number) =>
    run(chatter(rounds), { n, adversary, seed });
  expect((await again({ loss: 0.3 }, 2)).lost).not.toBe(lost);
  expect((await again({ loss: 0.3, seed: 1 }, 2)).lost).toBe(lost);
});

test('a crash costs a board for each view, not for each node', async () => {
  let computed = 0;
  const count = (board: Pick<Node, 'heard'>) => {
    computed++;
    return board.heard(ping).count;
  };
  const census = exchange(
    (node) => node.broadcast(ping),
    (node) => node.common(count),
  );
  const adversary = { crashes: [{ node: 2, round: 1, reaches: [0] }] };
  const { outputs } = await run(census, { n: 200, adversary });
  expect(outputs.slice(0, 4)).toEqual([200, 199, undefined, 199]);
  expect(computed).toBe(2);
});

test('a trace shows the edges, the losses, the crashes and the variables', async () => {
  const protocol = exchange(
    (node) => node.sendAll(one, { value: 1 }),
    (node) => new Set(node.mail(one).from),
  );
  const adversary = { crashes: [{ node: 1, round: 1, reaches: [2] }] };
  const { trace } = await run(protocol, { network, adversary, trace: { variablesOf: [2] } });
  const opened = parseTrace(JSON.stringify(trace));
  expect(opened).toEqual(trace);
  expect(opened.network).toEqual({ edgeCount: 3, edges: [0, 1, 1, 2, 2, 3] });
  const [first, last] = opened.rounds;
  expect(first).toMatchObject({ messages: 6, lost: 1, crashed: [1] });
  expect(first.sent?.filter(({ lost }) => lost)).toMatchObject([{ from: 1, to: 0, lost: [0] }]);
  expect(opened.states[first.changes[3]]).toBe('(crashed)');
  expect(last.variables).toEqual([{ node: 2, values: { answer: [1, 3] }, output: [1, 3] }]);
  const damaged = JSON.stringify({ ...trace, network: { edges: [0, 4] } });
  expect(() => parseTrace(damaged)).toThrow(/damaged/);
});

test('a trace cuts long and circular values short', async () => {
  const loop: Record<string, unknown> = { list: new Float64Array(1e5).fill(Infinity) };
  loop.again = loop;
  const { trace } = await run(
    scripted(() => loop),
    { n: 1, trace: true },
  );
  const output = trace?.rounds[0].variables?.[0].output;
  expect(output).toMatchObject({ list: [...Array(32).fill('Infinity'), '…'] });
  expect(JSON.stringify(output).length).toBeLessThan(4000);
});

const oneWay = { n: 2, offsets: Int32Array.of(0, 1, 1), targets: Int32Array.of(1) };
const crash = { node: 1, round: 1 };

test.each<[object, RegExp]>([
  [{ network, n: 5 }, /4 nodes, but n or the instance gives 5/],
  [{ network: [[0, 1]] }, /is not a graph/],
  [{ network: { ...oneWay, lengths: [] } }, /no finite one for link 0→1/],
  [{ network: oneWay, adversary: { cuts: [{ link: [1, 0], oneWay: true }] } }, /sender's first/],
  [{ network, adversary: { cuts: [{ link: [1, 0], oneWay: 'no' }] } }, /true or false/],
  [{ network, adversary: { delay: 0.5 } }, /delay must be a whole number/],
  [{ network, adversary: { duplicates: 2 } }, /duplicates must be a chance/],
  [{ network, adversary: { stableFrom: 0 } }, /stableFrom must be/],
  [{ network, adversary: { delays: [{ link: [0, 1] }] } }, /delays\[0\].by must be/],
  [{ network, adversary: { pauses: [{ node: 0 }] } }, /needs a last round/],
  [{ network, adversary: { pauses: [{ node: 4, rounds: [1, 2] }] } }, /names node 4/],
  [{ network, adversary: { crashes: [{ ...crash, restarts: 1 }] } }, /restarts .* from 2 up/],
  [
    {
      network,
      adversary: {
        crashes: [
          { ...crash, restarts: 3 },
          { ...crash, round: 2 },
        ],
      },
    },
    /still down/,
  ],
  [{ network, adversary: { los: 1 } }, /has no "los"/],
  [{ network, adversary: { loss: 30 } }, /chance from 0 to 1/],
  [{ network, adversary: { crashes: crash } }, /crashes must be an array/],
  [{ network, adversary: { crashes: [{ node: 1 }] } }, /crashes\[0\].round must be/],
  [{ network, adversary: { crashes: [crash, crash] } }, /names node 1 twice/],
  [{ network, adversary: { crashes: [{ ...crash, reaches: [4] }] } }, /reaches names node 4/],
  [{ network, adversary: { cuts: [{ link: [0, 2] }] } }, /two ends of a link/],
  [{ network, adversary: { cuts: [{ link: [0, 1], rounds: [3, 2] }] } }, /\[first, last\]/],
  [{ network, adversary: { partitions: [{ groups: [[0], [0, 1]] }] } }, /names node 0 twice/],
  [{ network, adversary: { byzantine: [{ node: 0 }] } }, /must come from defineProtocol/],
  [{ network, trace: { variablesOf: [4] } }, /no node 4 to trace/],
  [
    { n: 2, transport: 'worker:', adversary: { byzantine: [{ node: 0, protocol: chatter(1) }] } },
    /List it in the traitors/,
  ],
])('bad options are refused: %#', async (options, words) => {
  await expect(run(chatter(1), options)).rejects.toThrow(words);
});
