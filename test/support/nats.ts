import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type JetStreamManager, jetstreamManager } from '@nats-io/jetstream';
import { connect, type NatsConnection } from '@nats-io/transport-node';

const MISSING = 'nats-server was not found: install it, or set NATS_SERVER to its full path.';

function findServer(): string | undefined {
  const { NATS_SERVER, PATH = '' } = process.env;
  // Debian puts it in /usr/sbin, which is not on an ordinary user's PATH.
  const folders = [...PATH.split(delimiter), '/usr/sbin'];
  const paths = NATS_SERVER ? [NATS_SERVER] : folders.map((folder) => join(folder, 'nats-server'));
  return paths.find((path) => existsSync(path));
}

/** For `describe.runIf`. Without the server it says what is skipped, and in CI it throws. */
export function hasNats(tests: string): boolean {
  if (findServer()) return true;
  if (process.env.CI === 'true') throw new Error(`${MISSING} CI must not skip ${tests}.`);
  process.stderr.write(`Skipping ${tests}. ${MISSING}\n`);
  return false;
}

export interface BrokerOptions {
  /** Default true. */
  readonly jetstream?: boolean;
  /** Lines for the server's configuration file. */
  readonly config?: string;
}

export interface TestBroker {
  /** `nats://127.0.0.1:PORT` */
  readonly url: string;
  readonly port: number;
  /** Ends the process and keeps its store. */
  stop(signal?: NodeJS.Signals): Promise<void>;
  /** Starts it again on the same port. */
  start(options?: { wipe?: boolean }): Promise<void>;
  /** Suspends the process, which leaves its connections open and silent. */
  freeze(): void;
  /** Lends a connection without a login. */
  inspect<Value>(
    look: (manager: JetStreamManager, connection: NatsConnection) => Promise<Value>,
  ): Promise<Value>;
  streams(): Promise<string[]>;
  /** Ends the process and removes its store. */
  close(): Promise<void>;
}

/** Starts a real server on a free loopback port. */
export async function startBroker(options: BrokerOptions = {}): Promise<TestBroker> {
  const { jetstream = true, config = '' } = options;
  const folder = mkdtempSync(join(tmpdir(), 'roundtable-nats-'));
  const [store, configFile] = [join(folder, 'store'), join(folder, 'server.conf')];
  writeFileSync(configFile, `host: 127.0.0.1\n${config}\n`);
  const flags = ['-c', configFile, ...(jetstream ? ['-js', '-sd', store] : [])];
  let [server, port] = await launch([...flags, '-p', '-1']);
  const url = `nats://127.0.0.1:${port}`;

  const inspect: TestBroker['inspect'] = async (look) => {
    const connection = await connect({ servers: url });
    try {
      return await look(await jetstreamManager(connection, { timeout: 60_000 }), connection);
    } finally {
      await connection.close();
    }
  };
  return {
    url,
    port,
    inspect,
    stop: (signal) => endProcess(server, signal),
    async start({ wipe = false } = {}) {
      if (wipe) rmSync(store, { recursive: true });
      // Some outgoing connection may have been given the port for a moment.
      for (let triesLeft = 20; ; triesLeft--) {
        try {
          [server, port] = await launch([...flags, '-p', `${port}`]);
          return;
        } catch (error) {
          if (triesLeft === 0) throw error;
          await sleep(250);
        }
      }
    },
    freeze: () => void server.kill('SIGSTOP'),
    streams: () => inspect((manager) => manager.streams.names().next()),
    async close() {
      await endProcess(server);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

function launch(flags: readonly string[]): Promise<[ChildProcess, number]> {
  const command = findServer();
  if (!command) throw new Error(MISSING);
  const server = spawn(command, flags, { stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  return new Promise((resolve, reject) => {
    server.stderr.on('data', (text: Buffer) => {
      log += text;
      const [, port] = /client connections on 127\.0\.0\.1:(\d+).*Server is ready/s.exec(log) ?? [];
      if (port) resolve([server, Number(port)]);
    });
    server.on('error', reject);
    server.on('close', () => reject(new Error(`nats-server did not start:\n${log}`)));
  });
}

export async function endProcess(
  child: ChildProcess,
  signal: NodeJS.Signals = 'SIGKILL',
): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, 'exit');
}
