import type { ChartState, Trace, TraceMessage, TraceRound, TraceSample } from './trace.js';

/** Opens a stored trace, checking its format and shape. */
export function parseTrace(json: string): Trace {
  let trace: Partial<Trace>;
  try {
    // Editors on Windows may put a byte-order mark first.
    trace = Object(JSON.parse(String(json).replace(/^\uFEFF/, '')));
  } catch (cause) {
    throw new TypeError('This is not a Roundtable trace: it is not JSON, or is cut short.', {
      cause,
    });
  }
  if (trace.kind !== 'roundtable-trace') throw new TypeError('This is not a Roundtable trace.');
  if (typeof trace.format === 'number' && trace.format > 1) {
    throw new TypeError(`This trace has format ${trace.format}. Upgrade Roundtable to open it.`);
  }
  if (!isWhole(trace)) throw new TypeError('This trace is damaged. Record the run again.');
  return trace;
}

const isRecord = (value: unknown): boolean => typeof value === 'object' && value !== null;

const isBelow = (end: number, value: unknown): boolean =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) < end;

const isCount = (value: unknown): boolean => isBelow(Infinity, value);

function isListOf<Item>(
  list: readonly Item[] | undefined,
  isItem: (item: Item, at: number) => boolean,
): boolean {
  return Array.isArray(list) && list.every(isItem);
}

const isText = (value: unknown): boolean => typeof value === 'string';

const isChart = (state: ChartState): boolean =>
  isRecord(state) &&
  [state.key, state.path, state.type].every(isText) &&
  [state.entry, state.exit].every((names) => isListOf(names, isText)) &&
  isListOf(
    state.transitions,
    (arrow) =>
      isText(arrow?.event) && isListOf(arrow.targets, isText) && isListOf(arrow.actions, isText),
  ) &&
  isListOf(state.states, isChart);

/** Whether a reader can follow every rank and state index without looking first. */
function isWhole(trace: Partial<Trace>): trace is Trace {
  const {
    format,
    protocol,
    n = 0,
    states,
    watched,
    rounds,
    network,
    byzantine,
    chart,
    samples = [],
    failure,
  } = trace;
  const stateCount = states?.length ?? 0;
  const isRank = (rank: number): boolean => isBelow(n, rank);
  const areRanks = (ranks: readonly number[] = []): boolean => isListOf(ranks, isRank);
  const isMessage = (sent: TraceMessage): boolean =>
    isRecord(sent) &&
    isBelow(n, sent.from) &&
    (sent.to === null || isBelow(n, sent.to)) &&
    typeof sent.kind === 'string' &&
    isRecord(sent.fields) &&
    areRanks(sent.lost) &&
    isListOf(sent.arrivals ?? [], (at) => isRank(at?.to) && isListOf(at.rounds, isCount));
  const isRound = (round: TraceRound): boolean =>
    isRecord(round) &&
    [round.round, round.awake, round.messages, round.words].every(isCount) &&
    [round.traffic, round.notes].every(isRecord) &&
    isListOf(round.population, (count, state) => isCount(count) && state < stateCount) &&
    isListOf(round.changes, (value, at) => isBelow(at % 2 ? stateCount : n, value)) &&
    round.changes.length % 2 === 0 &&
    [round.lost, round.late, round.doubled].every((count) => isCount(count ?? 0)) &&
    [round.crashed, round.restarted, round.paused].every(areRanks) &&
    isListOf(round.marks ?? [], (of) => isRank(of?.node) && isListOf(of.to, isRank)) &&
    isListOf(
      round.variables ?? [],
      (of) => isRecord(of) && isRank(of.node) && isRecord(of.values),
    ) &&
    (round.sent === undefined || isListOf(round.sent, isMessage));
  const isNetwork = ({ edges, lengths }: NonNullable<Trace['network']>): boolean =>
    isListOf(edges, isRank) &&
    edges.length % 2 === 0 &&
    (lengths === undefined ||
      (isListOf(lengths, Number.isFinite) && 2 * lengths.length === edges.length));
  const isSample = (sample: TraceSample): boolean =>
    isText(sample?.name) &&
    isCount(sample.round) &&
    isListOf(sample.values, (value) => value === null || typeof value === 'number') &&
    sample.values.length === watched?.length;
  return (
    format === 1 &&
    typeof protocol?.name === 'string' &&
    isCount(trace.n) &&
    isListOf(states, isText) &&
    isListOf(watched, isRank) &&
    areRanks(byzantine) &&
    isCount(trace.stableFrom ?? 1) &&
    (network === undefined || isNetwork(Object(network))) &&
    (chart === undefined || isChart(chart)) &&
    isListOf(samples, isSample) &&
    (failure === undefined || isText(failure?.message)) &&
    isListOf(rounds, isRound) &&
    rounds?.length !== 0
  );
}
