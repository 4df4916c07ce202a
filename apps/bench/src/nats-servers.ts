// Real NATS servers on loopback, alone or as a cluster, for the benchmarks and the tests.
import { type ChildProcess, spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const NO_SERVER =
  'nats-server was not found: install it, or set NATS_SERVER to its full path.';

export function findServer(): string | undefined {
  const { NATS_SERVER, PATH = '' } = process.env;
  // Debian puts it in /usr/sbin, which is not on an ordinary user's PATH.
  const folders = [...PATH.split(delimiter), '/usr/sbin'];
  const paths = NATS_SERVER ? [NATS_SERVER] : folders.map((folder) => join(folder, 'nats-server'));
  return paths.find((path) => existsSync(path));
}

function listen(port: number): Promise<Server | undefined> {
  const server = createServer().listen(port, '127.0.0.1').unref();
  return once(server, 'listening').then(
    () => server,
    () => undefined,
  );
}

/**
 * Three ports that stay free while their server is down. They lie below the ports that the system
 * hands out, and a socket on the first keeps other callers, in any process, off the other two.
 */
async function reservePorts(): Promise<{ claim: Server; first: number }> {
  for (let tries = 0; tries < 100; tries++) {
    const first = 3 * randomInt(4000, 10_000);
    const claim = await listen(first);
    if (!claim) continue;
    const probes = await Promise.all([listen(first + 1), listen(first + 2)]);
    await Promise.all(probes.map((probe) => probe && once(probe.close(), 'close')));
    if (probes.every(Boolean)) return { claim, first };
    claim.close();
  }
  throw new Error('No loopback port from 12000 to 30000 could be opened.');
}

/** A process that can be stopped or frozen, and started again. */
export abstract class Service {
  protected child: ChildProcess | undefined;

  abstract start(): Promise<void>;

  get pid(): number | undefined {
    return this.child?.pid;
  }

  async stop(signal?: NodeJS.Signals): Promise<void> {
    if (this.child) await endProcess(this.child, signal);
  }

  /** Suspends the process, which leaves its connections open and silent. */
  async freeze(): Promise<void> {
    if (!this.child?.kill('SIGSTOP')) return;
    // Its threads work on until one of them has taken the signal. Linux tells when that is.
    const status = () => readFile(`/proc/${this.child?.pid}/status`, 'utf8').catch(() => '');
    while (/^State:\s+[RSD]/m.test(await status())) await sleep(1);
  }

  thaw(): void {
    this.child?.kill('SIGCONT');
  }
}

/** Its store outlasts a stop. SIGINT stops it gracefully, and SIGUSR2 through lame-duck mode. */
export class NatsServer extends Service {
  readonly url: string;
  readonly port: number;
  /** For other servers: routes or leaf nodes. */
  readonly peerPort: number;
  private readonly folder = mkdtempSync(join(tmpdir(), 'roundtable-nats-'));
  private readonly store = join(this.folder, 'store');
  private readonly configFile = join(this.folder, 'server.conf');
  private flags: string[] = [];

  static async reserve(): Promise<NatsServer> {
    const { claim, first } = await reservePorts();
    return new NatsServer(claim, first);
  }

  private constructor(
    private readonly claim: Server,
    first: number,
  ) {
    super();
    [this.port, this.peerPort] = [first + 1, first + 2];
    this.url = `nats://127.0.0.1:${this.port}`;
  }

  /** Takes lines for the configuration file. */
  configure(config = '', { jetstream = true } = {}): this {
    writeFileSync(
      this.configFile,
      `listen: 127.0.0.1:${this.port}\nserver_name: s${this.port}\n${config}\n`,
    );
    this.flags = ['-c', this.configFile, ...(jetstream ? ['-js', '-sd', this.store] : [])];
    return this;
  }

  /** Starts it, or starts it again, and waits until it takes clients. */
  start({ wipe = false } = {}): Promise<void> {
    const command = findServer();
    if (!command) throw new Error(NO_SERVER);
    if (wipe) rmSync(this.store, { recursive: true });
    const child = spawn(command, this.flags, { stdio: ['ignore', 'ignore', 'pipe'] });
    this.child = child;
    let log = '';
    return new Promise((resolve, reject) => {
      child.stderr.on('data', (text: Buffer) => {
        log += text;
        if (log.includes('Server is ready')) resolve();
      });
      child.on('error', reject);
      child.on('close', () => reject(new Error(`nats-server did not start:\n${log}`)));
    });
  }

  /** Ends the process and removes its store. */
  readonly close = async (): Promise<void> => {
    await this.stop();
    this.claim.close();
    rmSync(this.folder, { recursive: true, force: true });
  };
}

/** Configures the servers as one cluster, each with its own further lines. */
export function formCluster(
  servers: readonly NatsServer[],
  configOf = (_at: number): string => '',
): void {
  const routes = servers.map(({ peerPort }) => `nats://127.0.0.1:${peerPort}`).join(', ');
  for (const [at, server] of servers.entries()) {
    const cluster = `name: fleet, listen: 127.0.0.1:${server.peerPort}, routes: [${routes}]`;
    server.configure(`cluster { ${cluster} }\n${configOf(at)}`);
  }
}

export async function endProcess(
  child: ChildProcess,
  signal: NodeJS.Signals = 'SIGKILL',
): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, 'exit');
}
