import { type ChildProcess, spawn } from 'node:child_process';
import { findServer, NatsServer } from '../nats-servers.js';
import type { Command } from './measure.js';
import type { Suite } from './suite.js';

/** Runs `measure` beside a broker on loopback and a process for each of `hosts`. */
export async function withHosts(
  suite: Suite,
  hosts: readonly ((url: string) => Command)[],
  measure: (url: string) => void,
): Promise<void> {
  if (!findServer()) return suite.row(['`nats://`', 'skipped: nats-server is not installed']);
  const broker = await NatsServer.reserve();
  const started: ChildProcess[] = [];
  try {
    await broker.configure().start();
    for (const host of hosts)
      started.push(spawn(process.execPath, host(broker.url), { stdio: 'ignore' }));
    measure(broker.url);
  } finally {
    for (const host of started) host.kill('SIGKILL');
    await broker.close();
  }
}
