// Solves over NATS while hosts and servers are killed, frozen and restarted at seeded rounds.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { RunError, type Transport } from '@roundtable/core';
import {
  type Result,
  type SolveOptions,
  solve,
  solvePrivateRows,
} from '@roundtable/facility-location';
import { readProblem } from '@roundtable/formats';
import { generateProblem, type Problem } from '@roundtable/metrics';
import { memory } from '@roundtable/transport-memory';
import { nats } from '@roundtable/transport-nats';
import { findServer } from '../nats-servers.js';
import { Fleet } from './chaos-fleet.js';
import { describeFault, drawSchedule, HOSTS, type Schedule, settingOf } from './chaos-schedule.js';
import type { Suite } from './suite.js';

const NODES = 40;
/** Ends the proof after a few hundred rounds. */
const GAP = 0.01;
const AT_ONCE = 8;
/** Four times the transport's deadline. */
const HANG_MS = 120_000;
const OUTCOMES = ['same answer', 'clean error', 'hang', 'wrong answer'] as const;

interface Verdict {
  readonly outcome: (typeof OUTCOMES)[number];
  readonly remark?: string;
}

interface Inputs {
  readonly problem: Problem;
  /** For each host, the flags that give it its own rows of the problem. */
  readonly rowFlags: string[][];
}

/** Tells of each round as its first tick is sent. */
function watched(
  transport: Transport,
  onTick: (protocol: string, round: number) => void,
): Transport {
  return {
    ...transport,
    async open(job, request) {
      const session = await transport.open(job, request);
      let round = 0;
      const send = (to: number, frame: Uint8Array): void => {
        session.port.send(to, frame);
        if (to === 0) onTick(job.protocol.name, ++round);
      };
      return { ...session, port: { frames: session.port.frames, send } };
    },
  };
}

/** Cuts a matrix of distances between random points into a file for each host. */
async function writeInputs(folder: string): Promise<Inputs> {
  const { distances } = generateProblem('uniform', { n: NODES });
  if (distances.kind !== 'points') throw new Error('The uniform family is made of points.');
  const points = Array.from({ length: NODES }, (_, at) => distances.clients.subarray(2 * at));
  const lines = points.map(([x, y]) =>
    points.map(([u, v]) => Math.ceil(100 * Math.hypot(x - u, y - v))).join(),
  );
  const write = (name: string, part: readonly string[]): string => {
    writeFileSync(join(folder, name), part.join('\n'));
    return join(folder, name);
  };
  const rowFlags = Array.from({ length: HOSTS }, (_, host) => {
    const [first, end] = [host, host + 1].map((share) => (share * NODES) / HOSTS);
    return [
      '--rows',
      write(`rows-${host}.csv`, lines.slice(first, end)),
      '--first-row',
      `${first + 1}`,
    ];
  });
  return { problem: (await readProblem(write('matrix.csv', lines))).problem, rowFlags };
}

function differences(result: Result, expected: Result): string[] {
  const fields = Object.keys({ ...result, ...expected }) as (keyof Result)[];
  return fields.filter(
    (field) => field !== 'timing' && !isDeepStrictEqual(result[field], expected[field]),
  );
}

async function play(
  schedule: Schedule,
  { problem, rowFlags }: Inputs,
  options: SolveOptions,
  expected: Result,
): Promise<Verdict> {
  const { hasPrivateRows, servers, faults } = schedule;
  const fleet = await Fleet.reserve(servers, hasPrivateRows ? rowFlags : rowFlags.map(() => []));
  const solveOn = (transport: Transport, given: SolveOptions): Promise<Result> =>
    hasPrivateRows
      ? solvePrivateRows({ ...given, transport })
      : solve(problem, { ...given, transport });
  const over = new AbortController();
  let watchdog: NodeJS.Timeout | undefined;
  try {
    await fleet.start();
    // The faults are for a fleet that has formed, which a first short solve waits for.
    const formed = nats({ url: fleet.url, hosts: HOSTS, replicas: servers, deadline: 120 });
    await solveOn(formed, { openingCost: 1, refine: 'none' });

    const hung = new Promise<Verdict>((resolve) => {
      watchdog = setTimeout(resolve, HANG_MS, { outcome: 'hang' });
    });
    const waiting = new Set(faults);
    const transport = watched(nats({ url: fleet.url, hosts: HOSTS }), (protocol, round) => {
      watchdog?.refresh();
      for (const fault of faults) {
        if (fault.protocol === protocol && fault.round === round && waiting.delete(fault))
          fleet.inflict(fault);
      }
    });
    const judged = solveOn(transport, { ...options, signal: over.signal }).then(
      (result): Verdict => {
        // Hosts with private rows cannot check the triangle inequality, and a warning says so.
        const { warnings } = hasPrivateRows ? result : expected;
        const remark = differences(result, { ...expected, warnings }).join(', ');
        if (remark) return { outcome: 'wrong answer', remark };
        if (waiting.size > 0) throw new Error(`A fault of seed ${schedule.seed} never struck.`);
        return { outcome: 'same answer' };
      },
      (error: unknown): Verdict => ({
        outcome: error instanceof RunError ? 'clean error' : 'wrong answer',
        remark: `${error}`,
      }),
    );
    return await Promise.race([judged, hung]);
  } finally {
    clearTimeout(watchdog);
    over.abort();
    await fleet.close();
  }
}

/** `SEEDS=17` or `SEEDS=1-200`, the default, chooses the schedules. */
export async function chaos(suite: Suite, range = process.env.SEEDS ?? '1-200'): Promise<void> {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(range) ?? [];
  if (!(Number(first) <= Number(last)))
    throw new Error('Give SEEDS as a number, or a range such as 1-200.');
  const seeds = Array.from(
    { length: Number(last) - Number(first) + 1 },
    (_, at) => Number(first) + at,
  );
  suite.table(`Faults over NATS: seeds ${range}`, ['Schedules', 'All', ...OUTCOMES]);
  if (!findServer()) return suite.row(['all', 'skipped: nats-server is not installed']);

  const inputs = await writeInputs(suite.scratch);
  const played: (Schedule & Verdict)[] = [];
  const work = async (): Promise<void> => {
    for (let seed = seeds.shift(); seed !== undefined; seed = seeds.shift()) {
      const terms = settingOf(seed).hasCount ? { open: 5 } : { openingCost: 600 };
      const options = { ...terms, refine: 'distributed', gap: GAP, seed } as const;
      const rounds = new Map<string, number>();
      const transport = watched(memory(), (protocol, round) => rounds.set(protocol, round));
      const expected = await solve(inputs.problem, { ...options, transport });
      const schedule = drawSchedule(seed, rounds);
      const { outcome, remark = '' } = await play(schedule, inputs, options, expected);
      played.push({ ...schedule, outcome });
      console.error(
        `Seed ${seed}, ${schedule.faults.map(describeFault).join(', ')}: ${outcome}. ${remark}`,
      );
    }
  };
  // Each worker ends its own processes before a failure of any of them is raised.
  const workers = Array.from({ length: AT_ONCE }, work);
  await Promise.allSettled(workers);
  await Promise.all(workers);

  const report = (name: string, belongs: (schedule: Schedule) => boolean): void => {
    const own = played.filter(belongs);
    const [same, failed, hung, wrong] = OUTCOMES.map(
      (kind) => own.filter(({ outcome }) => outcome === kind).length,
    );
    suite.row([name, own.length, same, failed, hung, wrong], hung + wrong === 0);
  };
  report('one server', ({ servers }) => servers === 1);
  report('a cluster of three', ({ servers }) => servers === 3);
  for (const name of new Set(
    played.flatMap(({ faults }) => faults.map(({ protocol }) => protocol)).sort(),
  )) {
    report(`with a fault in \`${name}\``, ({ faults }) =>
      faults.some(({ protocol }) => protocol === name),
    );
  }
}
