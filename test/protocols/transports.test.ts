import { type Protocol, run } from '@roundtable/core';
import { generateGraph, generateProblem } from '@roundtable/metrics';
import { checkRulingSet, localSearch, rulingSets, sparseMis } from '@roundtable/protocols';
import { serve } from '@roundtable/transport-nats';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasNats, startBroker } from '../support/nats.js';
import { isThorough } from '../support/thorough.js';

const sets = Object.values(rulingSets);
const protocols = [
  sparseMis,
  localSearch,
  ...sets.flatMap(({ onGraph, facilityLocation }) => [onGraph, facilityLocation]),
];

// Both are dense enough for Algorithm 4 to iterate.
const graph = generateGraph('gnp', { n: 150, degree: 20 });
const { distances, clients, sites } = generateProblem('uniform', { n: 150 });
const instance = { distances, demands: clients.demands, costs: sites.costs as Float64Array };

function agreesWithMemory(transport: () => string): void {
  async function outputsOf<Instance, Output>(
    protocol: Protocol<Instance, Output>,
    given: Instance,
  ): Promise<readonly Output[]> {
    const options = { instance: given, seed: 7, trace: true };
    const result = await run(protocol, { ...options, transport: transport() });
    expect(result).toEqual(await run(protocol, { ...options, transport: 'memory:' }));
    return result.outputs;
  }

  test.runIf(isThorough).each(sets)(
    '$name passes the checker and serves facility location',
    async (set) => {
      expect(checkRulingSet(graph, await outputsOf(set.onGraph, graph), set.hops)).toBeUndefined();
      const located = await outputsOf(set.facilityLocation, instance);
      expect(located.every(({ site }) => located[site].isOpen)).toBe(true);
    },
  );

  test.runIf(isThorough)('Algorithm 3 and the local search run too', async () => {
    expect(checkRulingSet(graph, await outputsOf(sparseMis, { graph }), 1)).toBeUndefined();
    const searched = await outputsOf(localSearch, { ...instance, open: [0], sitesWanted: 4 });
    expect(searched.filter(({ isOpen }) => isOpen)).toHaveLength(4);
  });
}

describe('on worker threads, with the outputs, counts and trace of memory:', () => {
  agreesWithMemory(() => 'worker:?threads=2');
});

describe.runIf(hasNats('the protocols over NATS'))('over NATS, likewise', () => {
  const stop = new AbortController();
  let url = '';
  let close = async (): Promise<void> => {};
  let hosts: Promise<void>[] = [];

  beforeAll(async () => {
    ({ url, close } = await startBroker());
    hosts = ['a', 'b'].map((name) => serve(url, { name, protocols, signal: stop.signal }));
  });

  afterAll(async () => {
    stop.abort();
    await Promise.all(hosts).finally(close);
  });

  agreesWithMemory(() => `${url}?hosts=2`);
});
