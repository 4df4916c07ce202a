import { storable, type Trace, type TraceRound, watchStride } from '../trace.js';
import type { Job } from '../transport.js';
import type { Tick } from './clock.js';
import type { RoundSummary } from './summary.js';

/** Builds a trace from the ticks of a run. */
export class Recorder {
  private readonly states = new Map<string, number>();
  private readonly rounds: TraceRound[] = [];

  record({ reports }: Tick, summary: RoundSummary): void {
    const { round, awake, messages, words, traffic, notes, states = {} } = summary;
    for (const state of Object.keys(states)) {
      if (!this.states.has(state)) this.states.set(state, this.states.size);
    }
    this.rounds.push({
      round,
      awake,
      messages,
      words,
      traffic,
      notes: Object.fromEntries(Object.entries(notes).map(([key, note]) => [key, storable(note)])),
      population: [...this.states.keys()].map((state) => states[state] ?? 0),
      changes: reports.flatMap(({ states: { moved = [], movedTo = [] } = {} }) =>
        moved.flatMap((rank, at) => [rank, this.states.get(movedTo[at]) ?? 0]),
      ),
      ...(reports[0].sent && { sent: reports.flatMap((report) => report.sent ?? []) }),
    });
  }

  finish({ protocol, plan }: Job, n: number, rounds: number): Trace {
    const last = this.rounds[this.rounds.length - 1];
    // Nodes that finish as they send leave no silent step for the final states to stand in.
    const silence = { awake: 0, messages: 0, words: 0, traffic: {}, notes: {}, changes: [] };
    const ending =
      last.round === rounds ? [{ ...silence, round: rounds + 1, population: last.population }] : [];
    const stride = watchStride(n, plan.trace?.watch ?? n);
    return {
      kind: 'roundtable-trace',
      format: 1,
      protocol: { name: protocol.name, version: protocol.version },
      n,
      seed: plan.seed,
      states: [...this.states.keys()],
      watched: Array.from({ length: Math.ceil(n / stride) }, (_, at) => at * stride),
      rounds: [...this.rounds, ...ending],
    };
  }
}
