/** Sums taken in another order differ by far less than this share. */
export const TOLERANCE = 1e-9;

/** A gap this small counts as optimal. */
export const OPTIMAL_GAP = 1e-6;

/** A wrong flag makes every client fail alike, and a few examples say as much as all. */
const EXAMPLES = 3;

/** What is wrong with a result, in sentences grouped by kind. */
export class Findings {
  private readonly kinds = new Map<string, { examples: string[]; count: number }>();

  add(kind: string, sentence: string): void {
    const found = this.kinds.get(kind) ?? { examples: [], count: 0 };
    if (++found.count <= EXAMPLES) found.examples.push(sentence);
    this.kinds.set(kind, found);
  }

  /** Adds a finding unless the two agree. NaN agrees with nothing. */
  compare(kind: string, subject: string, stated: number, actual: number, doubt = 0): void {
    const isClose = Math.abs(stated - actual) <= TOLERANCE * Math.abs(actual) + doubt;
    // JSON turns NaN into null, which arithmetic takes for 0.
    if (isClose && stated !== null) return;
    this.add(kind, `${subject} is given as ${stated}, but is ${actual}.`);
  }

  get sentences(): string[] {
    return [...this.kinds].flatMap(([kind, { examples, count }]) =>
      count > EXAMPLES ? [...examples, `There are ${count} ${kind} in all.`] : examples,
    );
  }
}
