import type { AnyActor, AnyMachineSnapshot } from 'xstate';
import type { TakenDuty } from './node-handle.js';

/** Which of a host's nodes are left, having neither finished nor crashed for good, and what each runs. */
export class Roll {
  /** By offset from the first rank. Empty for a node that has not begun, is down or has finished. */
  readonly actors: (AnyActor | undefined)[] = [];
  readonly duties: (TakenDuty | undefined)[];
  /** How many are left. */
  count: number;
  private readonly left: Uint8Array;
  private lowest: number;

  constructor(
    private readonly first: number,
    size: number,
  ) {
    this.duties = Array.from({ length: size });
    this.left = new Uint8Array(size).fill(1);
    this.count = size;
    this.lowest = first;
  }

  /** False for the nodes of other hosts. */
  isLeft(rank: number): boolean {
    return this.left[rank - this.first] === 1;
  }

  ranksLeft(): number[] {
    return Array.from(this.left, (_, at) => this.first + at).filter((rank) => this.isLeft(rank));
  }

  /** The lowest honest node that is left. If there is none, it is the host's last. */
  lowestLeft(traitors: ReadonlySet<number> | undefined): number {
    const last = this.first + this.left.length - 1;
    while (this.lowest < last && (!this.isLeft(this.lowest) || traitors?.has(this.lowest))) {
      this.lowest++;
    }
    return this.lowest;
  }

  snapshotOf(rank: number): AnyMachineSnapshot | undefined {
    return this.actors[rank - this.first]?.getSnapshot();
  }

  /** Frees a node's actor. */
  release(rank: number): void {
    this.actors[rank - this.first] = this.duties[rank - this.first] = undefined;
  }

  retire(rank: number): void {
    this.release(rank);
    this.left[rank - this.first] = 0;
    this.count--;
  }
}
