// What goes wrong in one solve, and when. All of it follows from a seed.
import { createHash } from 'node:crypto';

export const HOSTS = 2;

/** All but `lose` are undone after a pause. */
export type Harm = 'kill' | 'stop' | 'lame duck' | 'freeze' | 'lose';

export interface Fault {
  readonly victim: 'host' | 'server';
  readonly index: number;
  readonly harm: Harm;
  readonly pauseMs: number;
  /** It strikes as this round of this protocol begins. */
  readonly protocol: string;
  readonly round: number;
}

export interface Setting {
  readonly servers: 1 | 3;
  readonly hasPrivateRows: boolean;
  /** Whether the solve asks for a number of sites. */
  readonly hasCount: boolean;
}

export interface Schedule extends Setting {
  readonly seed: number;
  readonly faults: readonly Fault[];
}

/** Any eight consecutive seeds have all eight settings. */
export function settingOf(seed: number): Setting {
  return { servers: seed & 1 ? 3 : 1, hasPrivateRows: (seed & 2) > 0, hasCount: (seed & 4) > 0 };
}

/** `rounds` gives the length of each protocol in the solve without faults. */
export function drawSchedule(seed: number, rounds: ReadonlyMap<string, number>): Schedule {
  let draws = 0;
  const below = (limit: number): number =>
    createHash('sha256').update(`${seed}/${draws++}`).digest().readUInt32LE() % limit;
  const pick = <Item>(items: readonly Item[]): Item => items[below(items.length)];
  const setting = settingOf(seed);

  const faults = Array.from({ length: 1 + below(3) }, (_, at): Fault => {
    const victim = pick(['host', 'server'] as const);
    const harms: Harm[] = ['kill', 'stop', 'freeze'];
    if (victim === 'server') harms.push('lame duck');
    // A cluster of three can spare one server.
    if (victim === 'server' && setting.servers === 3 && at === 0) harms.push('lose', 'lose');
    const [protocol, length] = pick([...rounds]);
    return {
      victim,
      index: below(victim === 'host' ? HOSTS : setting.servers),
      harm: pick(harms),
      pauseMs: below(4000),
      protocol,
      round: 1 + below(length),
    };
  });
  return { ...setting, seed, faults };
}

export function describeFault({ harm, victim, index, round, protocol }: Fault): string {
  return `${harm} ${victim} ${index} in round ${round} of ${protocol}`;
}
