import { type ChildProcess, spawn } from 'node:child_process';
import { endProcess, findServer, NatsServer } from '../nats-servers.js';
import type { Command } from './measure.js';
import type { Suite } from './suite.js';

export interface Crew {
  /** Its `peerPort` serves the monitoring pages. */
  readonly broker: NatsServer;
  readonly hosts: readonly ChildProcess[];
}

/** Runs `measure` beside a broker on loopback and a process for each of `hosts`. */
export async function withHosts(
  suite: Suite,
  hosts: readonly ((url: string) => Command)[],
  measure: (url: string, crew: Crew) => unknown,
): Promise<void> {
  if (!findServer()) return suite.row(['`nats://`', 'skipped: nats-server is not installed']);
  const broker = await NatsServer.reserve();
  const started: ChildProcess[] = [];
  try {
    await broker.configure(`http: 127.0.0.1:${broker.peerPort}`).start();
    for (const host of hosts)
      started.push(spawn(process.execPath, host(broker.url), { stdio: 'ignore' }));
    await measure(broker.url, { broker, hosts: started });
  } finally {
    await Promise.all(started.map((host) => endProcess(host)));
    await broker.close();
  }
}
