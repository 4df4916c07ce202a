import type { Saved } from '../chart/durable.js';
import type { Crash, Pause } from '../model/adversary.js';
import { type AdversaryPlan, isDuring } from '../model/adversary-plan.js';

/** The nodes of a host that fail or come back in a round, each ascending. */
export interface Turnover {
  readonly crashed: readonly number[];
  readonly restarted: readonly number[];
  readonly paused: readonly number[];
}

/** When the nodes of a host crash, restart and pause. A node that has finished is spared. */
export class Outages {
  /** What each node's last crash has left of it. */
  readonly remains = new Map<number, { readonly input: unknown; readonly saved: Saved }>();
  private readonly crashes: readonly Crash[];
  private readonly pauses: readonly Pause[];

  /** `isLeft` tells whether a node is this host's, and may yet take a step. */
  constructor(
    { crashes, timing }: AdversaryPlan,
    private readonly isLeft: (rank: number) => boolean,
  ) {
    this.crashes = crashes.filter(({ node }) => isLeft(node));
    this.pauses = timing?.pauses.filter(({ node }) => isLeft(node)) ?? [];
  }

  /** Ask before the round's first step. */
  inRound(round: number): Turnover {
    return {
      crashed: this.ranksOf(this.crashes.filter((crash) => crash.round === round)),
      restarted: this.ranksOf(this.crashes.filter(({ restarts }) => restarts === round)),
      paused: this.ranksOf(this.pauses.filter(({ rounds }) => isDuring(rounds, round))),
    };
  }

  /** The nodes with a restart still to come, whether or not they have crashed yet. */
  restartingAfter(round: number): number[] {
    return this.ranksOf(this.crashes.filter(({ restarts = 0 }) => restarts > round));
  }

  /** How often a node that takes a step in this round has restarted. */
  restartsOf(rank: number, round: number): number {
    return this.crashes.filter((crash) => crash.node === rank && crash.round < round).length;
  }

  private ranksOf(faults: readonly { node: number }[]): number[] {
    return [...new Set(faults.map(({ node }) => node))].filter(this.isLeft).sort((a, b) => a - b);
  }
}
