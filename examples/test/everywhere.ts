import { type Protocol, type RunOptions, type RunResult, run, start } from '@roundtable/core';
import { serve } from '@roundtable/transport-nats';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import { hasNats, startBroker } from '../../test/support/nats.js';

/** Gives the traced result of a run, having checked that it is that of a single host. */
export type Play = <Instance, Output>(
  protocol: Protocol<Instance, Output>,
  options: RunOptions<Instance>,
) => Promise<RunResult<Output>>;

function playing(elsewhere: Play): Play {
  return async (protocol, options) => {
    const result = await elsewhere(protocol, { ...options, trace: true });
    expect(result).toEqual(await run(protocol, { ...options, trace: true }));
    return result;
  };
}

const on = (transport: () => string) =>
  playing((protocol, options) => run(protocol, { ...options, transport: transport() }));

/** Declares `tests` for each transport. `takeovers` play over NATS, and lose a host after round 4. */
export function onEveryTransport(
  protocols: readonly Protocol[],
  tests: (play: Play) => void,
  takeovers?: (play: Play) => void,
): void {
  describe('in memory', () => tests(on(() => 'memory:?hosts=3')));
  describe('on worker threads', () => tests(on(() => 'worker:?threads=2')));

  describe.runIf(hasNats('the examples over NATS'))('over NATS', () => {
    const hosts: { stop: AbortController; done: Promise<void> }[] = [];
    let broker: Awaited<ReturnType<typeof startBroker>>;
    const transport = () => `${broker.url}?hosts=2`;

    function startHost(name: string) {
      const stop = new AbortController();
      return { stop, done: serve(broker.url, { name, protocols, signal: stop.signal }) };
    }

    beforeAll(async () => {
      broker = await startBroker();
      hosts.push(startHost('a'), startHost('b'));
    });

    afterAll(async () => {
      for (const { stop } of hosts) stop.abort();
      await Promise.all(hosts.map(({ done }) => done)).finally(() => broker.close());
    });

    tests(on(transport));
    takeovers?.(
      playing(async (protocol, options) => {
        const running = start(protocol, { ...options, pace: 'step', transport: transport() });
        for (let round = 1; round <= 4; round++) await running.step();
        hosts[1].stop.abort();
        await hosts[1].done;
        hosts[1] = startHost('b');
        running.resume();
        return running.result;
      }),
    );
  });
}
