// What the second release added for authors: networks, adversaries, duties, calls and the lab.
import {
  type Adversary,
  type Board,
  type ChartState,
  type ChartTransition,
  type Common,
  type Context,
  type Crash,
  type Cut,
  call,
  chartOf,
  complaintOf,
  type Duty,
  defineProtocol,
  type ListMessages,
  type MessageKind,
  message,
  type Network,
  type Node,
  type Pace,
  type Partition,
  type Protocol,
  type RoundSummary,
  type RunErrorCode,
  type RunResult,
  type RunSettings,
  run,
  type Trace,
  type TraceSample,
  type TraceValue,
  type TraceVariables,
  type Traitor,
  type Transport,
} from '@roundtable/core';
import type { Job, Plan, Seat, Session } from '@roundtable/core/transport';
import {
  type CrashFailure,
  type CrashReport,
  type CrashSearch,
  type Figure,
  type FigureOptions,
  figureOf,
  type MermaidOptions,
  mermaid,
  plot,
  type SweepOptions,
  searchCrashes,
  sweep,
  type Trial,
  table,
} from '@roundtable/lab';
import { generateGraph } from '@roundtable/metrics';
import {
  balancedRouting,
  bfsTree,
  type Delivery,
  globalSum,
  type Packet,
  type TreePlace,
} from '@roundtable/protocols';
import type { HostOutputs, ServeEvent, ServeOptions } from '@roundtable/transport-nats';
import { worker } from '@roundtable/transport-worker';

const ping = message('ping');
const view: MessageKind<'hops', 'ids'> = message('view', ['hops'], { lists: ['ids'] });
const isLate: Common<boolean> = (board) => board.round > 9 || board.isWrappingUp === true;

const tell: Duty<number> = (node) => {
  const views: ListMessages<'hops', 'ids'> = node.mail(view);
  for (const { from, hops, ids } of views) node.send(from, view, { hops, ids });
  node.sendAll(view, { hops: node.input, ids: node.neighbours });
  return views.ids.length > 0;
};

function begin({ node }: Context<number>): void {
  node.sendAll(ping);
  node.takeDuty(tell, isLate);
}

const liar = defineProtocol({ name: 'liar', initial: 'a', states: { a: { on: { round: {} } } } });
const survey: Protocol<number, { depth: number }, number> = defineProtocol({
  name: 'survey',
  traitors: [liar],
  inputs: (hops: number) => () => hops,
  context: (_: Node<number>) => ({ depth: 0, delivered: [] as readonly Delivery[] }),
  actions: { begin: ({ context }) => begin(context) },
  guards: { isDeep: ({ context }, { least }: { least: number }) => context.depth >= least },
  initial: 'telling',
  states: {
    telling: { entry: 'begin', on: { round: 'growing' } },
    growing: {
      entry: call(bfsTree, {
        input: ({ context }) => context.node.rank === 0,
        result: ({ output }: { output: TreePlace }) => ({ depth: output.depth }),
      }),
      always: { guard: { type: 'isDeep', params: { least: 3 } }, target: 'done' },
      onDone: 'routing',
    },
    routing: {
      entry: call(balancedRouting, { input: (): Packet[] => [{ to: 0, words: [1] }] }),
      onDone: 'summing',
    },
    summing: { entry: call(globalSum, { input: ({ context }) => context.depth }), onDone: 'done' },
    done: { type: 'final' },
  },
  output: ({ context }) => ({ depth: context.depth }),
});

/** A node of one's own, to try an action without a run. */
export function doubleOf(board: Board, mail: Node['mail']): Node<number> {
  const conditions: (Common<boolean> | undefined)[] = [];
  const node: Node<number> = {
    n: 3,
    round: 1,
    rank: 0,
    input: 1,
    neighbours: [1, 2],
    heard: (kind) => board.heard(kind),
    common: (compute) => compute(node),
    read: (ledger) => ledger.initial(3),
    random: () => 0.5,
    broadcast() {},
    send() {},
    sendAll() {},
    mail,
    sleep: (until) => void until?.(board),
    takeDuty(duty, until) {
      conditions.push(until);
      duty(node);
    },
    note() {},
  };
  begin({ node });
  return node;
}

const network: Network = { n: 2, offsets: Int32Array.of(0, 1, 2), targets: Int32Array.of(1, 0) };
const crash: Crash = { node: 0, round: 1, reaches: [1] };
const cut: Cut = { link: [0, 1], rounds: [2, Infinity] };
const partition: Partition = { groups: [[0], [1]], rounds: [1, 2] };
const traitor: Traitor = { node: 1, protocol: liar, equivocates: false };
const adversary: Adversary = {
  loss: 0.1,
  crashes: [crash, { node: 1, round: 2 }],
  cuts: [cut],
  partitions: [partition],
  byzantine: [traitor],
  seed: 'a',
};
const isOver = ({ lost = 0, crashed = [], states }: RoundSummary): boolean =>
  lost + crashed.length > (states?.done ?? 0);
const settings: RunSettings = {
  network: generateGraph('ring', { n: 6 }),
  adversary,
  until: isOver,
  bandwidth: Infinity,
  wrapUp: AbortSignal.abort(),
  trace: { variablesOf: [0] },
};
const result: RunResult<{ depth: number }> = await run(survey, { ...settings, instance: 1 });
const quiet = await run(survey, {
  network,
  instance: 1,
  until: 'quiet',
  adversary: { crashes: [crash] },
});
export const depths: number[] = quiet.outputs.map((output) => output.depth);
export const faults: [number?, (readonly number[])?] = [result.lost, result.crashed];
export const complaint: string | undefined = complaintOf(['Too deep.']);

export function read({ rounds, samples = [], network, byzantine, failure }: Trace): unknown[] {
  const sampled: readonly TraceSample[] = samples;
  const changes: TraceVariables[] = rounds.flatMap(({ variables = [] }) => variables);
  const outputs: (TraceValue | undefined)[] = changes.map(({ output }) => output);
  const lost: number[] = rounds.flatMap(({ sent = [] }) => sent.flatMap(({ lost = [] }) => lost));
  const links: Trace['network'] = { edgeCount: 1, edges: network?.edges ?? [0, 1] };
  return [sampled, outputs, lost, links, byzantine?.length, failure?.code];
}

const chart: ChartState = chartOf(survey);
export const arrows: readonly ChartTransition[] = chart.transitions;

// Each switch is exhaustive, and stops compiling if its union grows.
export function isLeaf({ type }: ChartState): boolean {
  switch (type) {
    case 'atomic':
    case 'final':
    case 'history':
      return true;
    case 'compound':
    case 'parallel':
      return false;
  }
}

export function isOwnFault(code: RunErrorCode): boolean {
  switch (code) {
    case 'node':
    case 'bandwidth':
    case 'unhandled-round':
    case 'round-limit':
    case 'deadlock':
      return true;
    case 'aborted':
    case 'deadline':
    case 'frame':
    case 'transport':
      return false;
  }
}

export function isBadNews({ type }: ServeEvent): boolean {
  switch (type) {
    case 'connected':
    case 'joined':
    case 'left':
      return false;
    case 'disconnected':
    case 'refused':
    case 'failed':
      return true;
  }
}

export function restOf(pace: Pace): number {
  switch (pace) {
    case 'free':
      return 0;
    case 'step':
      return Infinity;
    default:
      return pace;
  }
}

const search: CrashSearch<{ depth: number }> = {
  maxCrashes: 1,
  maxRuns: 100,
  seed: 2,
  adversary: { loss: 0.1 },
  invariant: ({ outputs }) => outputs.every((output) => output?.depth !== 9),
};
const report: CrashReport<{ depth: number }> = await searchCrashes(survey, {
  network,
  instance: 1,
  ...search,
});
export const reached: number[] | undefined = report.failure?.crashes.flatMap(
  ({ node, round, reaches }) => [node, round, ...reaches],
);
export function reportOf(trace: Trace): CrashReport<number> {
  const crashes = [{ node: 0, round: 1, reaches: [] }];
  const failure: CrashFailure<number> = { crashes, error: 'Wrong.', result: undefined, trace };
  return { failure, exhaustiveUpTo: report.exhaustiveUpTo, runs: report.runs };
}

const sweeping: SweepOptions<'ring', Network, { rounds: number }> = {
  sizes: [4, 8],
  seeds: (n) => n,
  families: { ring: (n, seed) => generateGraph('ring', { n, seed }) },
  measure: (network, { seed }: Trial<'ring'>) => run(survey, { network, seed, instance: 1 }),
};
const drawing: FigureOptions<Trial & { rounds: number }> = { title: 'A', y: (row) => row.rounds };
const figure: Figure = figureOf(await sweep(sweeping), drawing);
const folding: MermaidOptions = { fold: ({ key }) => (key === 'growing' ? 'a tree' : undefined) };
export const pictures: string[] = [plot(figure), table(figure), mermaid(chart, folding)];

const plan: Plan = {
  seed: 1,
  bandwidth: 4,
  audit: false,
  network: '',
  endsWhenQuiet: true,
  adversary: {
    seed: 1,
    loss: 0,
    crashes: [{ node: 0, round: 1, reaches: [] }],
    cuts: [{ link: [0, 1], rounds: [1, 2] }],
    partitions: [],
    byzantine: [{ node: 1, protocol: 0, equivocates: false }],
  },
};
export const job: Job = { protocol: survey, instance: 1, plan, traitors: survey.traitors };
export const seat: Seat = { index: 0, boundaries: [0, 2], onOutputs: (outputs) => outputs.length };
export const finish = (session: Session): Promise<void> => session.close({ finished: true });
const kept = worker().keepHosts?.();
export const warm: Transport | undefined = kept?.transport;
await kept?.release();
export const serving: ServeOptions = {
  protocols: [survey],
  signal: AbortSignal.abort(),
  onOutputs: ({ run, protocol, first, outputs }: HostOutputs) => [run, protocol, outputs[first]],
};
