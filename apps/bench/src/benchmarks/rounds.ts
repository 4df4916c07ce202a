import { type ChildProcess, spawn } from 'node:child_process';
import { findServer, NatsServer } from '../nats-servers.js';
import { program, sideBySide } from './measure.js';
import type { Suite } from './suite.js';

const [NODES, ROUNDS] = [4, 2000];

/** What a round costs when the nodes have next to nothing to do. */
export async function rounds(suite: Suite): Promise<void> {
  suite.table(`The cost of a round: ${NODES} nodes, ${ROUNDS} rounds`, ['Transport', 'Per round']);
  const report = (name: string, url: string): void => {
    const [{ output }] = sideBySide([program('run-counter', url, NODES, ROUNDS)], suite.runs);
    suite.row([name, `${JSON.parse(output).msPerRound.toPrecision(2)} ms`]);
  };
  for (const url of ['memory:', 'memory:?hosts=2', 'worker:?threads=2']) report(`\`${url}\``, url);

  if (!findServer()) return suite.row(['`nats://`', 'skipped: nats-server is not installed']);
  const broker = await NatsServer.reserve();
  const hosts: ChildProcess[] = [];
  try {
    await broker.configure().start();
    for (const _ of [1, 2])
      hosts.push(
        spawn(process.execPath, program('serve-counter', broker.url), { stdio: 'ignore' }),
      );
    report('`nats://…?hosts=2`, on loopback', `${broker.url}?hosts=2`);
  } finally {
    for (const host of hosts) host.kill('SIGKILL');
    await broker.close();
  }
}
