import { complaintOf, type Inspection, type RoundSummary } from '@roundtable/core';

/** The nodes as a round has left them, by rank. One that is down or Byzantine is `undefined`. */
export interface RoundView<Variables> {
  readonly round: number;
  /** These are the nodes' own: do not change them, and copy what you keep. */
  readonly variables: readonly (Variables | undefined)[];
  /** XState's state values: the name of a top-level state, or an object for nested ones. */
  readonly states: readonly (string | object | undefined)[];
}

interface Actor {
  getSnapshot(): { value: string | object; context: { node: unknown } };
}

/** Holds one run to an invariant on its nodes' variables. A trace has only sketches of those. */
export class RoundCheck<Variables> {
  readonly inspect: Inspection;
  /** What the invariant threw or objected to, the first time that it did. */
  failure: { readonly error: unknown } | undefined;
  /** The invariant gave a promise. That is a mistake in the search, and none of the protocol's. */
  isAsync = false;
  private readonly actors: (Actor | undefined)[];

  constructor(
    private readonly invariant: (view: RoundView<Variables>) => unknown,
    n: number,
    traitors: readonly number[],
  ) {
    this.actors = Array.from({ length: n });
    this.inspect = {
      ranks: [...this.actors.keys()].filter((rank) => !traitors.includes(rank)),
      listener: (event, rank) => {
        if (event.type === '@xstate.actor') this.actors[rank] = event.actorRef;
      },
    };
  }

  after({ round, crashed = [] }: Pick<RoundSummary, 'round' | 'crashed'>): void {
    if (this.failure) return;
    const snapshots = this.actors.map((actor) => actor?.getSnapshot());
    // A node that has just crashed took its step first, so this round still shows it.
    for (const rank of crashed) this.actors[rank] = undefined;
    const states = snapshots.map((snapshot) => snapshot?.value);
    const variables = snapshots.map((snapshot) => {
      if (!snapshot) return undefined;
      const { node: _, ...own } = snapshot.context;
      return own as Variables;
    });
    try {
      const answer = this.invariant({ round, variables, states });
      if (answer instanceof Promise) {
        answer.catch(() => {});
        this.isAsync = true;
      }
      const complaint = complaintOf(answer);
      if (complaint === undefined) return;
      throw new Error(`The invariant does not hold after round ${round}. ${complaint}`.trim());
    } catch (error) {
      this.failure = { error };
    }
  }
}
