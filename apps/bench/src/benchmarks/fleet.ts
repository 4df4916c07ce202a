// How hosts divide the work. A clock would need a core for each, so this counts CPU seconds.
import { existsSync, readFileSync } from 'node:fs';
import type { Result } from '@roundtable/facility-location';
import { type Crew, withHosts } from './hosts.js';
import { type Command, facloc, once } from './measure.js';
import { type Suite, times } from './suite.js';

const POINTS = Number(process.env.POINTS ?? 100_000);
const HOST_COUNTS = (process.env.HOSTS ?? '1,2,8,16').split(',').map(Number);
/** A first solve of this share of the points compiles the hosts' code. */
const WARM_UP_SHARE = 0.2;
/** Linux counts a process's time in hundredths of a second. */
const TICKS_PER_SECOND = 100;
/** Where user and system time begin in /proc/PID/stat, counted from after the process's name. */
const TIME_FIELDS = { own: 11, ofChildren: 13 };

interface Usage {
  /** CPU seconds. */
  readonly host: number;
  readonly broker: number;
  readonly coordinator: number;
  /** The highest peak of any host. */
  readonly megabytes: number;
  readonly bytesPerRound: number;
  readonly result: Result;
}

function cpuSeconds(pid: number | undefined, field = TIME_FIELDS.own): number {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return (Number(fields[field]) + Number(fields[field + 1])) / TICKS_PER_SECOND;
}

function peakMegabytes(pid: number | undefined): number {
  const [, kilobytes] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8')) ?? [];
  return Number(kilobytes) / 1024;
}

async function readMeters({ broker, hosts }: Crew) {
  const monitor = await fetch(`http://127.0.0.1:${broker.peerPort}/varz`);
  const { in_bytes: bytes } = (await monitor.json()) as { in_bytes: number };
  return {
    bytes,
    hosts: hosts.map(({ pid }) => cpuSeconds(pid)),
    broker: cpuSeconds(broker.pid),
    coordinator: cpuSeconds(process.pid, TIME_FIELDS.ofChildren),
  };
}

async function usageOf(suite: Suite, crew: Crew): Promise<Usage> {
  // With more hosts than cores, each waits long for its turn.
  const transport = `${crew.broker.url}?hosts=${crew.hosts.length}&deadline=600`;
  const flags = ['--refine', 'distributed', '--json', '--transport', transport];
  const solve = (n: number): Result =>
    JSON.parse(once(facloc('solve', suite.points('uniform', n), ...flags)).output);
  solve(Math.round(WARM_UP_SHARE * POINTS));
  const before = await readMeters(crew);
  const result = solve(POINTS);
  const after = await readMeters(crew);
  return {
    host: Math.max(...after.hosts.map((seconds, at) => seconds - before.hosts[at])),
    broker: after.broker - before.broker,
    coordinator: after.coordinator - before.coordinator,
    megabytes: Math.max(...crew.hosts.map(({ pid }) => peakMegabytes(pid))),
    bytesPerRound: (after.bytes - before.bytes) / roundsOf(result),
    result,
  };
}

const roundsOf = ({ steps }: Result): number =>
  steps.reduce((sum, step) => sum + (step.rounds ?? 0), 0);

const busiest = ({ host, broker, coordinator }: Usage): number =>
  Math.max(host, broker, coordinator);

export async function fleet(suite: Suite): Promise<void> {
  suite.table(`CPU seconds for ${POINTS.toLocaleString('en')} points on warm hosts`, [
    'Hosts',
    'Busiest host',
    'Broker',
    'Coordinator',
    'Memory of a host',
    'Stored in a round',
    'Rounds',
  ]);
  if (!existsSync('/proc/self/stat')) return suite.row(['skipped: it needs Linux']);
  const usages = new Map<number, Usage>();
  const host = (url: string): Command => facloc('host', '--transport', `${url}?deadline=600`);
  for (const count of HOST_COUNTS) {
    await withHosts(suite, new Array(count).fill(host), async (_, crew) => {
      const usage = await usageOf(suite, crew);
      const [first = usage] = usages.values();
      if (usage.result.cost !== first.result.cost) throw new Error(`${count} hosts disagree.`);
      usages.set(count, usage);
      suite.row([
        count,
        ...[usage.host, usage.broker, usage.coordinator].map((time) => `${time.toFixed(1)} s`),
        `${Math.round(usage.megabytes)} MB`,
        `${Math.round(usage.bytesPerRound / 1000)} kB`,
        roundsOf(usage.result),
      ]);
    });
  }

  suite.table('What more hosts gain', ['Work', 'Ratio', 'Target']);
  for (const { name, of, over, under, least = 0, most = Infinity } of TARGETS) {
    const [one, other] = [usages.get(over), usages.get(under)];
    if (!one || !other) continue;
    const ratio = of(one) / of(other);
    const target = least ? `at least ${least}×` : `at most ${most}×`;
    suite.row([name, times(ratio), target], ratio >= least && ratio <= most);
  }
}

const bytes = ({ bytesPerRound }: Usage): number => bytesPerRound;
const memory = ({ megabytes }: Usage): number => megabytes;

const TARGETS = [
  { name: 'The busiest process, 1 host / 8', of: busiest, over: 1, under: 8, least: 6 },
  { name: 'The busiest process, 1 host / 16', of: busiest, over: 1, under: 16, least: 10 },
  { name: 'Bytes stored in a round, 16 hosts / 2', of: bytes, over: 16, under: 2, most: 1.5 },
  { name: 'Memory of a host, 1 host / 8', of: memory, over: 1, under: 8, least: 3 },
];
