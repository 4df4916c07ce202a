import { copyOf } from '../wire/values.js';

/** The answers of a host's nodes, kept until the last of them has finished. */
export class Outputs {
  private values: unknown[] | undefined;
  private fresh: number[] = [];

  /** With `mayChange`, an answer can refer to a ledger that later rounds update in place. */
  constructor(
    size: number,
    private readonly mayChange: boolean,
  ) {
    this.values = Array.from({ length: size });
  }

  set(offset: number, value: unknown): void {
    if (this.values) this.values[offset] = value;
    if (this.mayChange) this.fresh.push(offset);
  }

  /** Ends a round. Gives all the answers, once, when no node is active any more. */
  take(active: number): unknown[] | undefined {
    const { values, fresh } = this;
    this.fresh = [];
    if (active === 0) {
      this.values = undefined;
      return values;
    }
    if (values && fresh.length > 0) {
      // Otherwise an answer would depend on how long the other nodes of its host go on.
      const copies = copyOf(fresh.map((offset) => values[offset]));
      for (const [at, offset] of fresh.entries()) values[offset] = copies[at];
    }
    return undefined;
  }
}
