import { chartOf } from '../chart/describe.js';
import { isDirected, type Network } from '../model/network.js';
import type { RunError } from '../model/run-error.js';
import { storable, type Trace, type TraceRound, watchStride } from '../trace/trace.js';
import type { Job } from '../transport/transport.js';
import type { Tick } from './clock.js';
import { Sampler } from './sampler.js';
import type { RoundSummary } from './summary.js';

const MOST_EDGES = 100_000;

/** Builds a trace from the ticks of a run. */
export class Recorder {
  private readonly states = new Map<string, number>();
  private readonly rounds: TraceRound[] = [];
  private readonly stride: number;
  private readonly sampler: Sampler;

  constructor(
    private readonly job: Job,
    private readonly n: number,
    private readonly network: Network | undefined,
  ) {
    this.stride = watchStride(n, job.plan.trace?.watch ?? n);
    this.sampler = new Sampler(n, this.stride);
  }

  record({ reports }: Tick, summary: RoundSummary): void {
    const { round, awake, messages, words, traffic, notes, lost, crashed, states = {} } = summary;
    const { late, doubled, restarted, paused } = summary;
    const variables = reports.flatMap((report) => report.variables ?? []);
    const marks = reports.flatMap((report) => report.marks ?? []);
    this.sampler.record(
      round,
      reports.flatMap(({ columns = [] }) => columns),
    );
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
      ...(lost !== undefined && { lost }),
      ...(late && { late }),
      ...(doubled && { doubled }),
      ...(crashed?.length ? { crashed } : {}),
      ...(restarted && { restarted }),
      ...(paused && { paused }),
      ...(marks.length > 0 && { marks }),
      ...(variables.length > 0 && { variables }),
    });
  }

  /** Adds the outputs of a stopped run to its last, silent step. */
  amend({ reports }: Tick): void {
    const [last] = this.rounds.splice(-1);
    const byNode = new Map(last.variables?.map((change) => [change.node, change]));
    for (const change of reports.flatMap((report) => report.variables ?? [])) {
      const values = { ...byNode.get(change.node)?.values, ...change.values };
      byNode.set(change.node, { ...change, values });
    }
    const variables = [...byNode.values()].sort((a, b) => a.node - b.node);
    this.rounds.push({ ...last, ...(variables.length > 0 && { variables }) });
  }

  finish(rounds: number, failure?: RunError): Trace {
    const { job, n, network, stride } = this;
    const { protocol, plan } = job;
    const last = this.rounds.at(-1) ?? { round: 0, population: [] };
    const byzantine = plan.adversary?.byzantine.map(({ node }) => node).sort((a, b) => a - b);
    // Nodes that finish as they send leave no silent step for the final states to stand in.
    const silence = { awake: 0, messages: 0, words: 0, traffic: {}, notes: {}, changes: [] };
    const ending =
      last.round === rounds ? [{ ...silence, round: rounds + 1, population: last.population }] : [];
    const samples = this.sampler.finish();
    return {
      kind: 'roundtable-trace',
      format: 1,
      protocol: { name: protocol.name, version: protocol.version },
      n,
      seed: plan.seed,
      states: [...this.states.keys()],
      watched: Array.from({ length: Math.ceil(n / stride) }, (_, at) => at * stride),
      rounds: [...this.rounds, ...ending],
      chart: chartOf(protocol),
      ...(network && { network: edgesOf(network, stride) }),
      ...(byzantine?.length ? { byzantine } : {}),
      ...(plan.adversary?.stableFrom && { stableFrom: plan.adversary.stableFrom }),
      ...(samples.length > 0 && { samples }),
      ...(failure && { failure: describeFailure(failure) }),
    };
  }
}

function describeFailure({ code, message, node }: RunError): Trace['failure'] {
  return { code, message, ...(node !== undefined && { node }) };
}

function edgesOf(network: Network, stride: number): Trace['network'] {
  const { n, offsets, targets } = network;
  const directed = isDirected(network);
  const edges: number[] = [];
  const lengths: number[] = [];
  for (let u = 0; u < n; u += stride) {
    for (let arc = offsets[u]; arc < offsets[u + 1] && edges.length < 2 * MOST_EDGES; arc++) {
      const v = targets[arc];
      if ((v < u && !directed) || v % stride !== 0) continue;
      edges.push(u, v);
      if (network.lengths) lengths.push(network.lengths[arc]);
    }
  }
  return {
    edgeCount: directed ? targets.length : targets.length / 2,
    edges,
    ...(directed && { directed }),
    ...(network.lengths && { lengths }),
  };
}
