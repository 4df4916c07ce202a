// An author's protocol, and the ways to run, watch and test it.
import {
  assign,
  type Board,
  type Common,
  type Context,
  defineProtocol,
  type FailingSeed,
  type Fields,
  findFailingSeed,
  type Inspection,
  type Ledger,
  type MessageKind,
  type Messages,
  message,
  type Node,
  type Notes,
  type Pace,
  type Protocol,
  type ProtocolDefinition,
  parseTrace,
  type RoundEvent,
  type RoundSummary,
  type Run,
  RunError,
  type RunErrorCode,
  type RunEvents,
  type RunOptions,
  type RunResult,
  type RunSettings,
  run,
  type SeedSearch,
  type State,
  start,
  type Trace,
  type TraceMessage,
  type TraceOptions,
  type TraceRound,
} from '@roundtable/core';

const bid: MessageKind<'value'> = message('bid', ['value']);
const nudge: MessageKind<never> = message('nudge');
const highest: Common<number> = (board) => Math.max(...board.heard(bid).value);
const record: Ledger<number> = {
  initial: (n) => -n,
  update: (value, board) => Math.max(value, board.common(highest)),
};

function act(node: Node<number>): void {
  const fields: Fields<'value'> = { value: node.input + node.random() };
  const notes: Notes = { round: node.round, phase: 'bid', isFirst: node.rank === 0 };
  const mail: Messages<'value'> = node.mail(bid);
  node.broadcast(bid, fields);
  node.broadcast(nudge);
  node.send((node.rank + 1) % node.n, nudge);
  for (const { from, value } of mail)
    node.send(from, bid, { value: value + mail.count + mail.from[0] });
  node.note(notes);
  node.sleep();
  node.sleep((board) => board.read(record) > 0);
}

const bidding: State<Context<number, { best: number }>> = {
  entry: ({ context }) => act(context.node),
  on: {
    round: {
      guard: ({ event }: { event: RoundEvent }) => event.round > 1,
      actions: assign({ best: ({ context }) => context.node.common(highest) }),
      target: 'done',
    },
  },
};
const definition: ProtocolDefinition<number[], number, { best: number }, number> = {
  name: 'auction',
  version: 2,
  module: import.meta.url,
  size: (values) => values.length,
  inputs: (values) => (rank) => values[rank],
  ledgers: [record],
  context: (node) => ({ best: node.input }),
  initial: 'bidding',
  states: { bidding, done: { type: 'final' } },
  output: ({ context }) => context.best,
};
export const auction: Protocol<number[], number> = defineProtocol(definition);
const { name, version, module, machine, ledgers, size, inputs, output } = auction;
export const renamed: Protocol<number[], number> = {
  name,
  version,
  module,
  machine,
  ledgers,
  size,
  inputs,
  output,
};

/** A board of one's own, to try a ledger without a run. */
export function boardOf(heard: Board['heard']): Board {
  const board: Board = {
    n: 3,
    round: 1,
    heard,
    common: (compute) => compute(board),
    read: (ledger) => ledger.update(ledger.initial(3), board),
  };
  return board;
}

const inspect: Inspection = { ranks: [0], listener: (event, rank) => void [event.type, rank + 1] };
const tracing: TraceOptions = { watch: 10, messagesUpTo: 5 };
const summary: RoundSummary = {
  round: 1,
  awake: 1,
  active: 1,
  messages: 0,
  words: 0,
  traffic: { bid: 0 },
  notes: {},
};
const settings: RunSettings = {
  transport: new URL('memory:'),
  seed: 'a',
  bandwidth: 4,
  maxRounds: 9,
  deadline: 30,
  audit: true,
  trace: tracing,
  pace: 'free',
  signal: AbortSignal.timeout(1000),
  inspect,
  onRound: ({ round, awake, active, messages, words, traffic, notes, states }) =>
    void [round + awake + active + messages + words + traffic.bid, notes.phase, states?.done],
};
const options: RunOptions<number[]> = { ...settings, n: 2, instance: [1, 2], seed: 3, trace: true };

const result: RunResult<number> = await run(auction, options);
export const counts: number[] = [...result.outputs, result.rounds, result.messages, result.words];
export const built: RunResult<number> = { outputs: [1], rounds: 1, messages: 0, words: 0 };
await run(defineProtocol({ name: 'bare', initial: 'done', states: { done: { type: 'final' } } }), {
  n: 1,
});

export const paces: Pace[] = ['free', 'step', 100];
const running: Run<number> = start(auction, { instance: [1], pace: 'step', transport: 'memory:' });
running.events.on('round', (...[{ round }]: RunEvents<number>['round']) => round.toFixed());
running.events.on('done', ({ outputs }) => outputs[0].toFixed());
running.events.on('failed', (error) => error instanceof RunError && error.code === 'deadline');
export const stepped: RoundSummary = (await running.step()) ?? summary;
running.pause();
running.resume();
export const finished: Promise<RunResult<number>> = running.result;

const codes: RunErrorCode[] = [
  'node',
  'bandwidth',
  'unhandled-round',
  'round-limit',
  'deadlock',
  'aborted',
  'deadline',
  'frame',
  'transport',
];
const error = new RunError(codes[0], 'Failed.', { node: 1, round: 2, state: 'done', cause: 0 });
export const place: [Error, number?, number?, string?] = [
  new RunError('node', ''),
  error.node,
  error.round,
  error.state,
];

const search: SeedSearch<number> = {
  seeds: [1, 2],
  invariant: ({ outputs }, seed) => outputs[0] > seed,
};
const failing: FailingSeed<number> | undefined = await findFailingSeed(auction, {
  instance: [1],
  ...search,
  seeds: 5,
});
export const found: [number?, number?, unknown?] = [
  failing?.seed,
  failing?.result?.rounds,
  failing?.error,
];

const sent: TraceMessage = { from: 0, to: null, kind: 'bid', fields: { value: 'Infinity' } };
const round: TraceRound = {
  round: 1,
  awake: 1,
  messages: 1,
  words: 1,
  traffic: {},
  notes: {},
  population: [1],
  changes: [],
  sent: [sent],
};
export const trace: Trace = {
  kind: 'roundtable-trace',
  format: 1,
  protocol: { name, version },
  n: 1,
  seed: 1,
  states: ['done'],
  watched: [0],
  rounds: [round],
};
const read: Trace = result.trace ?? parseTrace(JSON.stringify(trace));
export const recipients: (number | null)[] = read.rounds.flatMap(({ sent = [] }) =>
  sent.map(({ to }) => to),
);
