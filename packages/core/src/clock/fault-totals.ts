import type { RoundSummary } from './summary.js';

/** What an adversary did in a whole run. Each list has a node once, and is ascending. */
export interface FaultCounts {
  /** Under an adversary: the messages that did not arrive, and the nodes that crashed. */
  readonly lost?: number;
  readonly crashed?: readonly number[];
  /** Where there are any: the messages that were late, and those that were doubled. */
  readonly late?: number;
  readonly doubled?: number;
  /** Where there are any: those of `crashed` that began again. */
  readonly restarted?: readonly number[];
}

const ascending = (ranks: ReadonlySet<number>): number[] => [...ranks].sort((a, b) => a - b);

export class FaultTotals {
  private lost = 0;
  private late = 0;
  private doubled = 0;
  private readonly crashed = new Set<number>();
  private readonly restarted = new Set<number>();

  add({ lost = 0, late = 0, doubled = 0, crashed = [], restarted = [] }: RoundSummary): void {
    this.lost += lost;
    this.late += late;
    this.doubled += doubled;
    for (const rank of crashed) this.crashed.add(rank);
    for (const rank of restarted) this.restarted.add(rank);
  }

  finish(): FaultCounts {
    const { lost, late, doubled, crashed, restarted } = this;
    return {
      lost,
      crashed: ascending(crashed),
      ...(late > 0 && { late }),
      ...(doubled > 0 && { doubled }),
      ...(restarted.size > 0 && { restarted: ascending(restarted) }),
    };
  }
}
