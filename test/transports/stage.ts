import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { TlsOptions } from 'node:tls';
import { fileURLToPath } from 'node:url';
import type { Msg } from '@nats-io/nats-core';
import {
  type Run,
  RunError,
  type RunOptions,
  type RunSettings,
  run,
  start,
} from '@roundtable/core';
import { type NatsOptions, type ServeOptions, serve } from '@roundtable/transport-nats';
import { test as plainTest, vi } from 'vitest';
import {
  type BrokerOptions,
  endProcess,
  reserveBroker,
  startBroker,
  type TestBroker,
} from '../support/nats.js';
import { type Relay, startRelay } from '../support/nats-relay.js';
import { Deadline } from './deadline.js';
import { instance, n, stir } from './fixtures/protocols.js';

/** What every run of the fixture must give. */
export const expected = await run(stir, { n, instance });

/** Polls. The limit guards against a hang and measures nothing. */
export const eventually = <Value>(check: () => Value | Promise<Value>): Promise<Value> =>
  vi.waitFor(check, { timeout: 90_000, interval: 25 });

export class Witness {
  readonly events: { type: string; message: string }[] = [];

  count(type: string): number {
    return this.events.filter((event) => event.type === type).length;
  }

  /** Waits for the `times`th event of a type, and gives its message. */
  saw(type: string, times = 1): Promise<string> {
    return eventually(() => {
      const event = this.events.filter((one) => one.type === type)[times - 1];
      if (!event) throw new Error(`No ${type} event among ${JSON.stringify(this.events)}`);
      return event.message;
    });
  }
}

/** Sets up brokers, hosts and relays for one test, and takes them down after it. */
export class Stage {
  private readonly cleanUps: (() => unknown)[] = [];

  async broker(options?: BrokerOptions): Promise<TestBroker> {
    const broker = await startBroker(options);
    this.cleanUps.push(broker.close);
    return broker;
  }

  /** Servers with ports, yet to be configured and started. */
  async servers(count: number): Promise<TestBroker[]> {
    const servers = await Promise.all(Array.from({ length: count }, reserveBroker));
    this.cleanUps.push(...servers.map(({ close }) => close));
    return servers;
  }

  async relay(broker: TestBroker, tls?: TlsOptions): Promise<Relay> {
    const relay = await startRelay(broker.port, tls);
    this.cleanUps.push(relay.close);
    return relay;
  }

  folder(): string {
    const folder = mkdtempSync(join(tmpdir(), 'roundtable-test-'));
    this.cleanUps.push(() => rmSync(folder, { recursive: true }));
    return folder;
  }

  /** A host in this process. */
  async host(url: string | NatsOptions, options: Partial<ServeOptions> = {}): Promise<Witness> {
    const [witness, stop] = [new Witness(), new AbortController()];
    const serving = serve(url, {
      protocols: [stir],
      signal: stop.signal,
      onEvent: (event) => witness.events.push(event),
      ...options,
    });
    await Promise.race([serving, witness.saw('connected')]);
    this.cleanUps.push(() => {
      stop.abort();
      return serving;
    });
    return witness;
  }

  process(script: string, settings: object, env = {}): Witness & { child: ChildProcess } {
    const path = fileURLToPath(new URL(`fixtures/${script}.js`, import.meta.url));
    const child = spawn(process.execPath, [path, JSON.stringify(settings)], {
      stdio: ['ignore', 'pipe', 'inherit'],
      env: { ...process.env, ...env },
    });
    this.cleanUps.push(() => endProcess(child));
    const witness = new Witness();
    createInterface(child.stdout).on('line', (line) => witness.events.push(JSON.parse(line)));
    return Object.assign(witness, { child });
  }

  async hostProcess(url: string, settings = {}, env = {}): Promise<ReturnType<Stage['process']>> {
    const host = this.process('host', { url, ...settings }, env);
    await host.saw('connected');
    return host;
  }

  /** Plays the fixture up to a round and holds it there, so that a fault can be tied to it. */
  async runUntil(round: number, settings: RunSettings & { n?: undefined }): Promise<Run<unknown>> {
    const stop = new AbortController();
    const running = start(stir, {
      n,
      instance,
      signal: stop.signal,
      onRound: (summary) => summary.round === round && running.pause(),
      ...settings,
    });
    this.cleanUps.push(() => {
      stop.abort();
      return Promise.allSettled([running.result]);
    });
    await new Promise((resolve, reject) => {
      running.events.on('round', (summary) => summary.round === round && resolve(undefined));
      running.result.catch(reject);
    });
    return running;
  }

  async strike(): Promise<void> {
    for (const cleanUp of this.cleanUps.splice(0).reverse()) await cleanUp();
  }
}

export const test = plainTest.extend<{ stage: Stage }>({
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from this pattern.
  async stage({}, use) {
    const stage = new Stage();
    await use(stage);
    await stage.strike();
  },
});

/** Waits until a run has had the answers of this many hosts, and has called on them again. */
export function heardFrom(broker: TestBroker, hosts: number, calls = 3): Promise<void> {
  const answered = new Set<string>();
  const note = (answer: Msg): void => void answered.add(answer.json<{ host: string }>().host);
  let [seen, laterCalls] = [0, 0];
  return broker.inspect(async (_, connection) => {
    for await (const { reply = '' } of connection.subscribe('roundtable.*.call')) {
      if (seen++ === 0) connection.subscribe(reply, { callback: (_, answer) => note(answer) });
      if (answered.size >= hosts && ++laterCalls >= calls) return;
    }
  });
}

/** The error of a run whose deadline passes after it has heard from all the hosts there are. */
export async function failureToGather(
  broker: TestBroker,
  hosts: number,
  { transport = broker.url, ...options }: RunOptions<unknown>,
): Promise<RunError> {
  const deadline = new Deadline();
  const failure = failureOf(run(stir, { ...options, transport, deadline: deadline.seconds }));
  await heardFrom(broker, hosts);
  return deadline.pass(failure);
}

export async function failureOf(running: Promise<unknown>): Promise<RunError> {
  const outcome = await running.catch((error: unknown) => error);
  if (outcome instanceof RunError) return outcome;
  throw new Error('The run did not fail with a RunError.', { cause: outcome });
}
