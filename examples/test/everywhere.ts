import { type Protocol, type RunOptions, type RunResult, run } from '@roundtable/core';
import { serve } from '@roundtable/transport-nats';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { hasNats, startBroker } from '../../test/support/nats.js';

/** Runs a protocol with a trace, and checks that a single host gives the same. */
type Play = <Instance, Output>(
  protocol: Protocol<Instance, Output>,
  options: RunOptions<Instance>,
) => Promise<RunResult<Output>>;

const playOn =
  (transport: () => string): Play =>
  async (protocol, options) => {
    const result = await run(protocol, { ...options, trace: true, transport: transport() });
    expect(result).toEqual(await run(protocol, { ...options, trace: true }));
    return result;
  };

/** Keeps a broker and two hosts up for the tests of a suite. */
export function useHosts(protocols: readonly Protocol[]) {
  const hosts: { stop: AbortController; done: Promise<void> }[] = [];
  let broker: Awaited<ReturnType<typeof startBroker>>;

  function startHost(name: string): void {
    const stop = new AbortController();
    hosts.push({ stop, done: serve(broker.url, { name, protocols, signal: stop.signal }) });
  }

  beforeAll(async () => {
    broker = await startBroker();
    for (const name of ['a', 'b']) startHost(name);
  });

  afterAll(async () => {
    for (const { stop } of hosts) stop.abort();
    await Promise.all(hosts.map(({ done }) => done)).finally(() => broker.close());
  });

  return {
    transport: () => `${broker.url}?hosts=2`,
    async replaceHost() {
      hosts[1].stop.abort();
      await hosts[1].done;
      startHost('b');
    },
  };
}

export function onEveryTransport(
  protocols: readonly Protocol[],
  tests: (play: Play) => void,
): void {
  describe('in memory', () => tests(playOn(() => 'memory:?hosts=3')));
  describe('on worker threads', () => tests(playOn(() => 'worker:?threads=2')));
  describe.runIf(hasNats('the examples over NATS'))('over NATS', () =>
    tests(playOn(useHosts(protocols).transport)),
  );
}
