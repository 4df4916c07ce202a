// For taking the better of two plans region by region.

export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size).map((_, item) => item);
  }

  rootOf(item: number): number {
    const { parent } = this;
    let root = item;
    for (; parent[root] !== root; root = parent[root]) parent[root] = parent[parent[root]];
    return root;
  }

  join(a: number, b: number): void {
    this.parent[this.rootOf(a)] = this.rootOf(b);
  }

  /** By root. */
  groupsOf(items: Iterable<number>): Map<number, number[]> {
    const groups = new Map<number, number[]>();
    for (const item of items) {
      if (!groups.get(this.rootOf(item))?.push(item)) groups.set(this.rootOf(item), [item]);
    }
    return groups;
  }
}

/** The running count of added sites stays within this much of 0. */
const WINDOW = 48;

export interface Change {
  /** How many more sites are open after it. */
  readonly added: number;
  readonly saving: number;
}

/** The independent changes that together save most and add no site: a knapsack over the count. */
export function balancedChoice<One extends Change>(changes: readonly One[]): One[] {
  const width = 2 * WINDOW + 1;
  const isTaken = new Uint8Array(changes.length * width);
  let savings = new Float64Array(width).fill(-Infinity);
  savings[WINDOW] = 0;
  for (const [at, { added, saving }] of changes.entries()) {
    const before = savings;
    savings = before.map((without, count) => {
      if (!(before[count - added] + saving > without)) return without;
      isTaken[at * width + count] = 1;
      return before[count - added] + saving;
    });
  }
  const chosen: One[] = [];
  for (let at = changes.length - 1, count = WINDOW; at >= 0; at--) {
    if (!isTaken[at * width + count]) continue;
    chosen.push(changes[at]);
    count -= changes[at].added;
  }
  return chosen;
}
