import { asMessages } from '../protocol/message.js';
import type { Board, Common } from '../protocol/node.js';
import { ONLY_MAIL, type Turn } from './node-handle.js';

/** A host's sleeping nodes, grouped so that a condition is tested once for all who wait on it. */
export class Dormitory {
  private readonly groups = new Map<Common<boolean>, Set<number>>();

  /** Whether some sleeper could wake without mail. */
  get hasAlarms(): boolean {
    return this.groups.size > (this.groups.has(ONLY_MAIL) ? 1 : 0);
  }

  /** Whether some sleeper could wake although nobody ever sends again. */
  wakesInSilence(n: number, turn: Turn): boolean {
    // A condition may ask its node in place of the board, so for now the nodes see silence too.
    const silence = silentBoard(n);
    turn.silence = silence;
    try {
      return [...this.groups.keys()].some((until) => until(silence));
    } catch {
      return true;
    } finally {
      turn.silence = undefined;
    }
  }

  remove(rank: number): void {
    for (const [until, sleepers] of this.groups) {
      if (sleepers.delete(rank) && sleepers.size === 0) this.groups.delete(until);
    }
  }

  add(rank: number, until: Common<boolean>): void {
    const group = this.groups.get(until);
    if (group) group.add(rank);
    else this.groups.set(until, new Set([rank]));
  }

  /** Removes and returns the sleepers that have mail or whose condition holds. */
  wake(
    withMail: Iterable<number>,
    holds: (until: Common<boolean>, sleepers: ReadonlySet<number>) => Iterable<number>,
  ): number[] {
    const woken: number[] = [];
    const recipients = new Set(withMail);
    for (const [until, sleepers] of this.groups) {
      for (const rank of holds(until, sleepers)) if (sleepers.delete(rank)) woken.push(rank);
      const [few, many] =
        recipients.size < sleepers.size ? [recipients, sleepers] : [sleepers, recipients];
      for (const rank of few) if (many.has(rank) && sleepers.delete(rank)) woken.push(rank);
      if (sleepers.size === 0) this.groups.delete(until);
    }
    return woken;
  }
}

/** A condition is pure, so in silence only the round or a ledger can change it. Here those throw. */
function silentBoard(n: number): Board {
  const changes = (): never => {
    throw new Error('This changes with time.');
  };
  const silent: Board = {
    n,
    get round() {
      return changes();
    },
    isWrappingUp: false,
    heard: (kind) => asMessages(kind, undefined),
    common: (compute) => compute(silent),
    read: changes,
  };
  return silent;
}
