import { type JetStreamManager, jetstreamManager } from '@nats-io/jetstream';
import { connect, type NatsConnection } from '@nats-io/transport-node';
import { expect, vi } from 'vitest';
import { findServer, NatsServer, NO_SERVER } from '../../apps/bench/src/nats-servers.js';

export { endProcess, formCluster } from '../../apps/bench/src/nats-servers.js';

/** For `describe.runIf`. Without the server it says what is skipped, and in CI it throws. */
export function hasNats(tests: string): boolean {
  if (findServer()) return true;
  if (process.env.CI === 'true') throw new Error(`${NO_SERVER} CI must not skip ${tests}.`);
  process.stderr.write(`Skipping ${tests}. ${NO_SERVER}\n`);
  return false;
}

/** Configuration that puts every client in an account with these JetStream limits. */
export const accountWith = (limits: string): string => `
  accounts { A { jetstream { ${limits} }, users: [{ user: a, password: a }] } }
  no_auth_user: a`;

export interface BrokerOptions {
  /** Default true. */
  readonly jetstream?: boolean;
  /** Lines for the server's configuration file. */
  readonly config?: string;
}

export interface TestBroker extends NatsServer {
  /** Lends a connection without a login. */
  inspect<Value>(
    look: (manager: JetStreamManager, connection: NatsConnection) => Promise<Value>,
  ): Promise<Value>;
  streams(): Promise<string[]>;
  /** Waits for the streams to be removed, but not so long that they could have expired. */
  emptied(): Promise<void>;
}

/** A real server with ports of its own, yet to be configured and started. */
export async function reserveBroker(): Promise<TestBroker> {
  const server = await NatsServer.reserve();
  const inspect: TestBroker['inspect'] = async (look) => {
    const connection = await connect({ servers: server.url, timeout: 60_000 });
    try {
      const options = { checkAPI: false, timeout: 60_000 };
      return await look(await jetstreamManager(connection, options), connection);
    } finally {
      await connection.close();
    }
  };
  const streams = () => inspect((manager) => manager.streams.names().next());
  const emptied = () => vi.waitFor(async () => expect(await streams()).toEqual([]), 50_000);
  return Object.assign(server, { inspect, streams, emptied });
}

export async function startBroker({ config, ...options }: BrokerOptions = {}): Promise<TestBroker> {
  const broker = await reserveBroker();
  await broker.configure(config, options).start();
  return broker;
}
