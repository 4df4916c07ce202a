// A run too large for its messages to be traced still keeps a bounded sample of its broadcasts.
import type { TraceSample } from '../trace/trace.js';
import type { Column } from '../wire/report.js';

const MOST_VALUES = 250_000;
const MOST_SAMPLES = 250;
const DIGITS = 4;

interface Sample {
  readonly round: number;
  readonly values: Float64Array;
}

/** Keeps each field's latest values, and earlier ones as far as there is room. */
export class Sampler {
  private readonly fields = new Map<string, Sample[]>();
  private readonly watched: number;
  private readonly room: number;
  private count = 0;

  constructor(
    n: number,
    private readonly stride: number,
  ) {
    this.watched = Math.ceil(n / stride);
    this.room = Math.min(MOST_SAMPLES, Math.floor(MOST_VALUES / this.watched));
  }

  record(round: number, columns: readonly Column[]): void {
    // By name, so that the split of the nodes over hosts does not show in what is kept.
    for (const name of [...new Set(columns.map((column) => column.name))].sort()) {
      if (!this.fields.has(name) && this.fields.size === this.room) continue;
      const samples = this.fields.get(name) ?? [];
      const latest = samples.at(-1)?.values.slice() ?? new Float64Array(this.watched).fill(NaN);
      for (const { from, values } of columns.filter((column) => column.name === name)) {
        for (let at = 0; at < from.length; at++) latest[from[at] / this.stride] = values[at];
      }
      this.fields.set(name, [...samples, { round, values: latest }]);
      if (++this.count > this.room) this.thin();
    }
  }

  /** Drops the sample that leaves the least gap. Early rounds change more, so theirs weigh more. */
  private thin(): void {
    let least = { gap: Infinity, samples: [] as Sample[], at: 0 };
    for (const samples of this.fields.values()) {
      for (let at = 0; at < samples.length - 1; at++) {
        const gap = Math.sqrt(samples[at + 1].round) - Math.sqrt(samples[at - 1]?.round ?? 0);
        if (gap < least.gap) least = { gap, samples, at };
      }
    }
    least.samples.splice(least.at, 1);
    this.count--;
  }

  finish(): TraceSample[] {
    // Adding 0 turns -0, which JSON cannot hold, into 0.
    const rounded = (value: number): number | null =>
      Number.isFinite(value)
        ? (Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS))) + 0
        : null;
    return [...this.fields].flatMap(([name, samples]) =>
      samples.map(({ round, values }) => ({ name, round, values: Array.from(values, rounded) })),
    );
  }
}
