import { withHosts } from './hosts.js';
import { type Command, program, sideBySide } from './measure.js';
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

  const host = (url: string): Command => program('serve-counter', url);
  await withHosts(suite, [host, host], (url) =>
    report('`nats://…?hosts=2`, on loopback', `${url}?hosts=2`),
  );
}
