import { defineProtocol, message, parseTrace, run, type Trace } from '@roundtable/core';
import { expect, test } from 'vitest';
import { chatter, one, scripted } from './scripted.js';

const call = message('call', ['limit']);
const bid = message('bid', ['amount']);
const sold = message('sold', ['to']);

/** Node 0 calls, the others bid and sleep, and it wakes them by naming the buyer. */
const auction = defineProtocol({
  name: 'auction',
  version: 3,
  initial: 'arriving',
  states: {
    arriving: {
      always: [
        { guard: ({ context }) => context.node.rank === 0, target: 'selling' },
        { target: 'buying' },
      ],
    },
    selling: {
      initial: 'calling',
      states: {
        calling: {
          entry: ({ context: { node } }) => node.broadcast(call, { limit: Infinity }),
          on: { round: 'waiting' },
        },
        waiting: { on: { round: 'choosing' } },
        choosing: {
          entry: ({ context: { node } }) => {
            const [best] = [...node.mail(bid)].sort((a, b) => b.amount - a.amount);
            node.note({ price: best.amount });
            node.broadcast(sold, { to: best.from });
          },
          type: 'final',
        },
      },
      onDone: 'gone',
    },
    buying: {
      initial: 'listening',
      states: {
        listening: { on: { round: 'bidding' } },
        bidding: {
          entry: ({ context: { node } }) => {
            node.note({ firstBidder: node.rank });
            node.send(0, bid, { amount: Math.floor(100 * node.random()) });
            node.sleep((board) => board.heard(sold).count > 0);
          },
        },
      },
      on: { round: 'gone' },
    },
    gone: { type: 'final' },
  },
});

function transcriptOf({ protocol, n, seed, states, rounds }: Trace): string {
  const pairs = (record: object) => Object.entries(record).map((pair) => pair.join('='));
  const lines = rounds.flatMap(({ round, changes, population, sent = [], ...counts }) => [
    `round ${round}: ${counts.awake} awake, ${counts.messages} messages, ${counts.words} words`,
    ...changes.flatMap((rank, at) => (at % 2 ? [] : `  ${rank} is ${states[changes[at + 1]]}`)),
    ...sent.map(
      ({ from, to, kind, fields }) => `  ${from} → ${to ?? 'all'} ${kind} ${pairs(fields)}`,
    ),
    ...pairs(counts.notes).map((note) => `  note ${note}`),
    ...pairs(counts.traffic).map((kind) => `  traffic ${kind}`),
    `  in all ${population.flatMap((count, at) => (count ? `${count} ${states[at]}` : [])).join(', ')}`,
  ]);
  return [`${protocol.name} v${protocol.version}, n=${n}, seed ${seed}`, ...lines, ''].join('\n');
}

const stored = async (result: Promise<{ trace?: Trace }>) => JSON.stringify((await result).trace);

test.each(['memory:', 'memory:?hosts=3'])('a trace on %s tells the story', async (transport) => {
  const trace = parseTrace(await stored(run(auction, { n: 4, seed: 5, trace: true, transport })));
  await expect(transcriptOf(trace)).toMatchFileSnapshot('fixtures/auction.txt');
});

test('a trace comes back whole from JSON, with numbers that JSON lacks', async () => {
  const protocol = scripted((node) => {
    node.note({ threshold: Infinity });
    node.broadcast(one, { value: NaN });
    return true;
  });
  const { trace } = await run(protocol, { n: 2, trace: true });
  expect(parseTrace(JSON.stringify(trace))).toEqual(trace);
  expect(trace?.rounds).toMatchObject([
    { round: 1, messages: 2, notes: { threshold: 'Infinity' } },
    { round: 2, messages: 0, awake: 0, population: [2] },
  ]);
});

test('a large run counts every node, follows a sample and lists no messages', async () => {
  const options = { n: 100, trace: { watch: 4 }, transport: 'memory:?hosts=3' };
  const { watched, rounds } = parseTrace(await stored(run(chatter(1), options)));
  expect(watched).toEqual([0, 25, 50, 75]);
  expect(rounds.map((round) => round.population)).toEqual([[100], [0, 100]]);
  expect(rounds[1].changes).toEqual([0, 1, 25, 1, 50, 1, 75, 1]);
  expect(rounds[0].sent).toBeUndefined();
});

test('parallel regions are named together', async () => {
  const region = { initial: 'end', states: { end: { type: 'final' } } } as const;
  const both = defineProtocol({ name: 'both', type: 'parallel', states: { a: region, b: region } });
  expect((await run(both, { n: 1, trace: true })).trace?.states).toEqual(['a.end&b.end']);
});

test.each<[string, (json: string) => string, RegExp]>([
  ['cut short', (json) => json.slice(0, -9), /not JSON, or is cut short/],
  ['null', () => 'null', /not a Roundtable trace/],
  ['of a later format', (json) => json.replace('"format":1', '"format":2'), /format 2. Upgrade/],
  ['without a format', (json) => json.replace('"format":1,', ''), /damaged/],
  ['without rounds', (json) => json.replace('"rounds":', '"turns":'), /damaged/],
  ['with a null round', (json) => json.replace('"rounds":[', '"rounds":[null,'), /damaged/],
  ['naming no state', (json) => json.replace('"changes":[', '"changes":[0,99,'), /damaged/],
  ['naming no node', (json) => json.replace('"from":0', '"from":4'), /damaged/],
])('refuses a trace that is %s', async (_, damage, reason) => {
  const json = await stored(run(auction, { n: 4, trace: true }));
  expect(() => parseTrace(damage(json))).toThrow(reason);
});
