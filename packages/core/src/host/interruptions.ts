import type { AnyMachineSnapshot } from 'xstate';
import { interruptionOf } from '../chart/call-stack.js';
import type { Common } from '../protocol/node.js';
import type { Turn } from './node-handle.js';

interface Watch {
  /** What the called protocol sleeps until. Undefined if it has a duty. */
  readonly sleep: Common<boolean> | undefined;
  readonly callerMovesOn: () => boolean;
}

/**
 * Nodes that sleep or have a duty inside a call which the caller's `always` may cut short. Their
 * charts get no events, so the host tests those guards for them in every round.
 */
export class Interruptions {
  private readonly watches = new Map<number, Watch>();

  constructor(private readonly turn: Turn) {}

  of(rank: number): Watch | undefined {
    return this.watches.size > 0 ? this.watches.get(rank) : undefined;
  }

  forget(rank: number): void {
    if (this.watches.size > 0) this.watches.delete(rank);
  }

  /** Ends a node's turn, in which its chart may have moved. Gives what it sleeps until, if it does. */
  settle(rank: number, moved: AnyMachineSnapshot | undefined): Common<boolean> | undefined {
    const { sleep, duty } = this.turn;
    const callerMovesOn =
      (sleep || duty) && (moved ? interruptionOf(moved) : this.of(rank)?.callerMovesOn);
    if (!callerMovesOn) {
      this.forget(rank);
      return sleep;
    }
    this.watches.set(rank, { sleep, callerMovesOn });
    return sleep && ((board) => sleep(board) || this.testAs(rank, callerMovesOn));
  }

  /** A guard may read mail, which only the node whose turn it is can do. */
  private testAs(rank: number, holds: () => boolean): boolean {
    this.turn.rank = rank;
    try {
      return holds();
    } catch {
      // The node wakes, and the guard throws again where the error can name it.
      return true;
    } finally {
      this.turn.rank = -1;
    }
  }
}
