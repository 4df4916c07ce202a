import type { RoundEvent } from '../protocol/protocol.js';
import { fingerprint } from '../support/hash.js';
import type { Job } from '../transport/transport.js';
import { Host } from './host.js';
import { Readings } from './readings.js';

/** Objects, each with what to call it in an error. */
type Shared = Map<object, string>;

/** What one node has been handed that, outside an audit, other nodes would be handed too. */
class Loans {
  /** From its board in this round. */
  readonly fresh: Shared = new Map();
  /** From earlier rounds, and still among its variables. */
  private kept: Shared = new Map();
  private readonly prints = new Map<object, number>();

  add(value: unknown, what: string): void {
    if (typeof value !== 'object' || value === null || this.fresh.has(value)) return;
    this.fresh.set(value, what);
    if (!this.prints.has(value)) this.prints.set(value, fingerprint(value));
  }

  /** Between turns, a ledger's own update may change anything. */
  beginTurn(): void {
    this.prints.clear();
    for (const [value] of [...this.fresh, ...this.kept]) this.prints.set(value, fingerprint(value));
  }

  /** Names what the node has changed, if anything. */
  endTurn(variables: object): string | undefined {
    const held = new Set<object>();
    fingerprint(variables, held);
    const kept: Shared = new Map();
    for (const [value, what] of [...this.fresh, ...this.kept]) {
      const parts = new Set<object>();
      if (fingerprint(value, parts) !== this.prints.get(value)) return what;
      for (const part of parts) if (held.has(part)) kept.set(part, what);
    }
    this.kept = kept;
    return undefined;
  }

  beginRound(): void {
    this.fresh.clear();
    this.prints.clear();
  }
}

/** An object of a class may keep scratch space for its queries, so only plain data is compared. */
const printOfInput = (input: unknown): number => fingerprint(input, new Set(), false);

/** Makes `Math.random` throw while `work` runs. It is synchronous, so no other code can notice. */
function withoutMathRandom<Result>(work: () => Result): Result {
  const { random } = Math;
  Math.random = () => {
    throw new Error('Math.random gives other numbers in every run. Use node.random().');
  };
  try {
    return work();
  } finally {
    Math.random = random;
  }
}

/** A host that gives every node a board of its own, and looks at what each turn has changed. */
export class AuditedHost extends Host {
  private readonly loans: readonly Loans[];
  private readonly readings: readonly Readings[];
  private readonly inputs: readonly unknown[];
  private readonly inputPrints: number[];
  private current: { rank: number; round: number } | undefined;

  constructor(job: Job, boundaries: readonly number[], index: number) {
    const first = boundaries[index];
    const loans = Array.from({ length: boundaries[index + 1] - first }, () => new Loans());
    const readings = loans.map((_, offset) => new Readings(first + offset));
    super(job, boundaries, index, (rank) => (value, what, kind) => {
      loans[rank - first].add(value, what);
      if (kind) readings[rank - first].heard(kind);
    });
    this.loans = loans;
    this.readings = readings;
    this.turn.onMailRead = (rank, kind) => readings[rank - first].mail(kind);
    this.inputs = loans.map((_, offset) => withoutMathRandom(() => super.inputOf(first + offset)));
    this.inputPrints = this.inputs.map(printOfInput);
  }

  override *step(...given: Parameters<Host['step']>): ReturnType<Host['step']> {
    if (given[0] > 1) for (const loans of this.loans) loans.beginRound();
    const slices = super.step(...given);
    for (;;) {
      const slice = withoutMathRandom(() => slices.next());
      if (slice.done) return slice.value;
      yield;
    }
  }

  protected override inputOf(rank: number): unknown {
    return this.inputs[rank - this.first];
  }

  protected override takeTurn(rank: number, event: RoundEvent): void {
    this.loans[rank - this.first].beginTurn();
    this.current = { rank, round: event.round };
    super.takeTurn(rank, event);
    this.review();
  }

  protected override retire(rank: number): void {
    this.review();
    super.retire(rank);
  }

  private review(): void {
    if (!this.current) return;
    const { rank, round } = this.current;
    this.current = undefined;
    const variables: object = this.roll.snapshotOf(rank)?.context;
    const changed = this.loans[rank - this.first].endTurn(variables) ?? this.sharedInput(rank);
    const reason = changed
      ? `changed ${changed}, which other nodes share. Change a copy instead.`
      : (misspelling(Object.keys(variables)) ??
        this.readings[rank - this.first].complaint(this.turn.inbox));
    if (reason) throw this.failure('node', rank, round, reason);
  }

  /** A node may change its input as long as no other's changes with it. */
  private sharedInput(rank: number): string | undefined {
    const offset = rank - this.first;
    const print = printOfInput(this.inputs[offset]);
    if (print === this.inputPrints[offset]) return undefined;
    this.inputPrints[offset] = print;
    const other = this.inputs.findIndex(
      (input, at) => printOfInput(input) !== this.inputPrints[at],
    );
    return other < 0 ? undefined : `the input of node ${this.first + other}`;
  }
}

/** The engine puts `node` after the declared variables, so any later name came from an assign. */
function misspelling(names: readonly string[]): string | undefined {
  const declared = names.slice(0, names.indexOf('node'));
  for (const name of names.slice(declared.length + 1)) {
    const meant = declared.find((other) => isSlip(name.toLowerCase(), other.toLowerCase()));
    if (meant) return `assigned "${name}". Write "${meant}", or declare both in its context.`;
  }
  return undefined;
}

/** Equal but for two letters swapped, or for one that is changed, added or dropped inside. */
function isSlip(one: string, other: string): boolean {
  if (one === other) return true;
  if (one[0] !== other[0] || Math.min(one.length, other.length) < 4) return false;
  const at = [...one].findIndex((letter, place) => letter !== other[place]);
  const [a, b] = [one.slice(at), other.slice(at)];
  if (at < 0 || a.length < 2 || b.length < 2) return false;
  const swapped = a[1] + a[0] + a.slice(2);
  return swapped === b || a.slice(1) === b || a === b.slice(1) || a.slice(1) === b.slice(1);
}
