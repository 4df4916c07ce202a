// The processes of one schedule, and the harm that can be done to them.
import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { formCluster, NatsServer, Service } from '../nats-servers.js';
import type { Fault } from './chaos-schedule.js';
import { facloc } from './measure.js';

const SIGNALS = {
  kill: 'SIGKILL',
  lose: 'SIGKILL',
  stop: 'SIGINT',
  'lame duck': 'SIGUSR2',
} as const;

class HostProcess extends Service {
  constructor(private readonly words: readonly string[]) {
    super();
  }

  async start(): Promise<void> {
    this.child = spawn(process.execPath, facloc('host', ...this.words), { stdio: 'ignore' });
  }
}

export class Fleet {
  readonly url: string;
  private readonly hosts: HostProcess[];
  /** A victim's faults follow one another. Each says whether the victim is back. */
  private readonly recoveries = new Map<Service, Promise<boolean>>();
  private readonly closing = new AbortController();

  /** Takes the further flags of each host. */
  static async reserve(size: number, hostFlags: readonly string[][]): Promise<Fleet> {
    const servers = await Promise.all(Array.from({ length: size }, () => NatsServer.reserve()));
    return new Fleet(servers, hostFlags);
  }

  private constructor(
    private readonly servers: readonly NatsServer[],
    hostFlags: readonly string[][],
  ) {
    this.url = servers.map(({ url }) => url).join(',');
    this.hosts = hostFlags.map((flags) => new HostProcess(['--transport', this.url, ...flags]));
    const brief = 'lame_duck_grace_period: "1s"';
    if (servers.length > 1) formCluster(servers, () => brief);
    else servers[0].configure(brief);
  }

  async start(): Promise<void> {
    await Promise.all([...this.servers, ...this.hosts].map((one) => one.start()));
  }

  inflict({ victim: kind, index, harm, pauseMs }: Fault): void {
    const victim = (kind === 'host' ? this.hosts : this.servers)[index];
    const { signal } = this.closing;
    const suffer = async (isThere: boolean): Promise<boolean> => {
      if (!isThere) return false;
      await (harm === 'freeze' ? victim.freeze() : victim.stop(SIGNALS[harm]));
      await sleep(pauseMs, undefined, { signal }).catch(() => {});
      if (harm === 'lose' || signal.aborted) return false;
      await (harm === 'freeze' ? victim.thaw() : victim.start());
      return true;
    };
    const recovery = this.recoveries.get(victim)?.then(suffer) ?? suffer(true);
    // A server that does not start again is one more fault, which the solve's outcome will show.
    this.recoveries.set(
      victim,
      recovery.catch(() => false),
    );
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all([...this.servers, ...this.hosts].map((one) => one.stop()));
    await Promise.all([...this.recoveries.values(), ...this.servers.map(({ close }) => close())]);
  }
}
