import { bfs } from '@roundtable/examples/bfs';
import { coleVishkin } from '@roundtable/examples/cole-vishkin';
import { floodSet } from '@roundtable/examples/flood-set';
import { allHaveHeard, gossip } from '@roundtable/examples/gossip';
import { phaseKing, twoFaced } from '@roundtable/examples/phase-king';
import { triangles } from '@roundtable/examples/triangles';
import { generateGraph } from '@roundtable/metrics';
import { expect, test } from 'vitest';
import { isThorough } from '../../test/support/thorough.js';
import { onEveryTransport, type Play } from './everywhere.js';
import * as sequential from './sequential.js';

const protocols = [bfs, coleVishkin, floodSet, gossip, phaseKing, triangles];

function testExamples(play: Play): void {
  test('BFS gives the hops, also where the network falls apart', async () => {
    const network = generateGraph('gnp', { n: 60, degree: 2.5 });
    const hops = sequential.hops(network);
    expect(hops).toEqual(expect.arrayContaining([4, Infinity]));
    expect((await play(bfs, { network, until: 'quiet' })).outputs).toEqual(hops);
  });

  test.each(['ring', 'tree'] as const)('Cole-Vishkin gives a %s three colours', async (kind) => {
    const network = generateGraph(kind, { n: 300 });
    const parents =
      kind === 'tree'
        ? sequential.parents(network)
        : Array.from({ length: 300 }, (_, v) => (v + 1) % 300);
    const { outputs, rounds } = await play(coleVishkin, { network, instance: parents });
    expect(outputs).toEqual(sequential.coleVishkin(parents));
    expect(outputs.filter((colour, v) => colour > 2 || colour === outputs[parents[v]])).toEqual([]);
    expect(rounds).toBe(4 + 6);
  });

  test('FloodSet agrees in f + 1 rounds, and not in f', async () => {
    const values = [0, 1, 2, 3];
    const crashes = [
      { node: 0, round: 1, reaches: [1] },
      { node: 1, round: 2, reaches: [2] },
    ];
    for (const rounds of [2, 3]) {
      const { outputs } = await play(floodSet, {
        instance: { values, rounds },
        adversary: { crashes },
      });
      expect(outputs).toEqual(sequential.floodSet(values, rounds, crashes));
      expect(outputs[2] === outputs[3]).toBe(rounds === 3);
    }
  });

  test('phase king withstands two-faced kings, unless there is one too many', async () => {
    const bits = [0, 1, 0, 1, 0, 1, 0, 1, 1];
    const liars = [0, 1];
    const byzantine = liars.map((node) => ({ node, protocol: twoFaced, equivocates: true }));
    for (const faults of [2, 1]) {
      const { outputs } = await play(phaseKing, {
        instance: { bits, faults },
        adversary: { byzantine },
      });
      expect(outputs).toEqual(sequential.phaseKing(bits, faults, liars));
      expect(new Set(outputs.slice(2)).size).toBe(faults === 2 ? 1 : 2);
    }
  });

  test('gossip reaches everyone in spite of loss, by the messages that arrived', async () => {
    const network = generateGraph('regular', { n: 40, degree: 4 });
    const { outputs, trace, lost } = await play(gossip, {
      network,
      adversary: { loss: 0.3 },
      until: allHaveHeard,
    });
    expect(outputs).toEqual(sequential.spread(40, trace?.rounds ?? []));
    expect(Math.max(...outputs)).toBeLessThan(Infinity);
    expect(lost).toBeGreaterThan(20);
  });

  test('the triangles are those that three loops find', async () => {
    const instance = generateGraph('gnp', { n: 30, degree: 12 });
    const count = sequential.triangles(instance);
    expect(count).toBeGreaterThan(100);
    expect((await play(triangles, { instance })).outputs).toEqual(Array(30).fill(count));
  });
}

function testTakeover(play: Play): void {
  test.runIf(isThorough)('a host that comes back replays every kind of fault', async () => {
    const options = {
      instance: { bits: [0, 1, 1, 0, 1, 0, 0, 1], faults: 3 },
      until: ({ round }: { round: number }) => round === 7,
      adversary: {
        loss: 0.2,
        crashes: [1, 6].map((node) => ({ node, round: 2, reaches: [0, 7] })),
        cuts: [{ link: [2, 5] }],
        partitions: [{ groups: [[0, 7]], rounds: [3, 5] }],
        byzantine: [3, 4].map((node) => ({ node, protocol: twoFaced, equivocates: true })),
      },
    } as const;
    expect((await play(phaseKing, options)).crashed).toEqual([1, 6]);
  });
}

onEveryTransport(protocols, testExamples, testTakeover);
