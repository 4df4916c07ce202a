import { program, sideBySide } from './measure.js';
import { type Suite, timed, times } from './suite.js';

const DEGREE = 20;
const EDGES = [100_000, 1_000_000];
/** Ten times the messages may take this much longer for each. */
const MOST_GROWTH = 1.5;

/** A network must cost what is sent on it, whatever its size. */
export function network(suite: Suite): void {
  const columns = ['Work', 'Rounds', 'Messages', 'Process', 'Run, per message', 'Growth', 'Target'];
  suite.table(`A BFS tree on a random ${DEGREE}-regular network`, columns);
  for (const transport of ['memory:', 'worker:?threads=2']) {
    const commands = EDGES.map((edges) =>
      program('run-bfs', transport, (2 * edges) / DEGREE, DEGREE),
    );
    let first: number | undefined;
    for (const [at, measured] of sideBySide(commands, suite.runs).entries()) {
      const { rounds, messages, seconds }: Record<string, number> = JSON.parse(measured.output);
      const each = (1e6 * seconds) / messages;
      first ??= each;
      const work = `${EDGES[at].toLocaleString('en-US')} edges on \`${transport}\``;
      const growth = at === 0 ? ['', ''] : [times(each / first), `${MOST_GROWTH}×`];
      suite.row(
        [work, rounds, messages, timed(measured), `${each.toPrecision(3)} µs`, ...growth],
        each / first <= MOST_GROWTH,
      );
    }
  }
}
