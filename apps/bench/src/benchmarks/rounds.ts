import { type ChildProcess, spawn } from 'node:child_process';
import { delimiter } from 'node:path';
import { program, sideBySide } from './measure.js';
import type { Suite } from './suite.js';

const [NODES, ROUNDS] = [4, 2000];

/** The URL of a broker on a free loopback port, or undefined if there is no `nats-server`. */
function startBroker(store: string, children: ChildProcess[]): Promise<string | undefined> {
  const broker = spawn('nats-server', ['-js', '-sd', store, '-a', '127.0.0.1', '-p', '-1'], {
    // Debian installs it outside an ordinary user's PATH.
    env: { ...process.env, PATH: `${process.env.PATH}${delimiter}/usr/sbin` },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  children.push(broker);
  let log = '';
  return new Promise((resolve) => {
    broker.on('error', () => resolve(undefined));
    broker.on('exit', () => resolve(undefined));
    broker.stderr.on('data', (text: Buffer) => {
      log += text;
      const address = /client connections on (\S+).*Server is ready/s.exec(log)?.[1];
      if (address) resolve(`nats://${address}`);
    });
  });
}

/** What a round costs when the nodes have next to nothing to do. */
export async function rounds(suite: Suite): Promise<void> {
  suite.table(`The cost of a round: ${NODES} nodes, ${ROUNDS} rounds`, ['Transport', 'Per round']);
  const report = (name: string, url: string): void => {
    const [{ output }] = sideBySide([program('run-counter', url, NODES, ROUNDS)], suite.runs);
    suite.row([name, `${JSON.parse(output).msPerRound.toPrecision(2)} ms`]);
  };
  for (const url of ['memory:', 'memory:?hosts=2', 'worker:?threads=2']) report(`\`${url}\``, url);

  const children: ChildProcess[] = [];
  try {
    const broker = await startBroker(suite.scratch, children);
    if (!broker) return suite.row(['`nats://`', 'skipped: nats-server is not installed']);
    for (const _ of [1, 2])
      children.push(spawn(process.execPath, program('serve-counter', broker), { stdio: 'ignore' }));
    report('`nats://…?hosts=2`, on loopback', `${broker}?hosts=2`);
  } finally {
    for (const child of children) child.kill('SIGKILL');
  }
}
