// From a file to a verified plan and its report, with results read and built by hand.
import {
  type Assignment,
  type Certificate,
  holdingOf,
  InfeasibleError,
  NoSolutionError,
  type Progress,
  type ProtocolSummary,
  type Refinement,
  type Result,
  type RowHolding,
  type SiteSummary,
  type SolveOptions,
  type Step,
  type StepName,
  solve,
  solvePrivateRows,
  solverProtocols,
  type Terms,
} from '@roundtable/facility-location';
import { parseResult, type Verdict, verify } from '@roundtable/facility-location/verify';
import {
  checkOutputs,
  type EdgeList,
  graphToText,
  type Plan,
  type PlanFormat,
  type PrivateRowsOptions,
  planFormat,
  planToText,
  problemToText,
  type Reading,
  type ReadOptions,
  readChoices,
  readEdgeList,
  readPrivateRows,
  readProblem,
  type Source,
  type TextOptions,
  writeAtomically,
} from '@roundtable/formats';
import type { FacilityInstance } from '@roundtable/protocols';
import { serve } from '@roundtable/transport-nats';
import {
  type ReplayOptions,
  type ReportOptions,
  renderReplay,
  renderReport,
} from '@roundtable/viewer';
import { rows } from './metrics.js';
import { trace } from './protocol.js';
import { own } from './ruling-set.js';

const source: Source = { name: 'places.csv', bytes: new Uint8Array() };
const text: TextOptions = { decimal: readChoices.decimal[0], delimiter: ';', encoding: 'utf-8' };
const table = { ...text, sheet: 'a', matrixLabels: readChoices.matrixLabels[0], ignoreCosts: true };
const readOptions: ReadOptions = {
  ...table,
  sheet: 'b',
  matrixLabels: 'both',
  ignoreCosts: false,
  sites: 'sites.csv',
  sitesSheet: 'c',
  format: readChoices.format[0],
  idColumn: 'a',
  demandColumn: 'b',
  costColumn: 'c',
  clientColumn: 'd',
  siteColumn: 'e',
  distanceColumn: 'f',
  xColumn: 'g',
  yColumn: 'h',
  latColumn: 'i',
  lonColumn: 'j',
};
const reading: Reading = await readProblem(source, readOptions);
const { problem } = await readProblem('places.csv');
const { graph, ids, warnings }: EdgeList = await readEdgeList(source, text);
const notes: string[] = [
  reading.format,
  reading.columns.id,
  ...reading.warnings,
  ...ids,
  ...warnings,
];

const terms: Terms = {
  openingCost: 1,
  costPerDistance: 1,
  open: reading.open,
  keep: ['a'],
  forbid: ['b'],
  maxDistance: 5,
};
const refinements: Refinement[] = ['full', 'distributed', 'none'];
const signal = AbortSignal.timeout(1000);
const options: SolveOptions = {
  ...terms,
  transport: 'memory:',
  deadline: 30,
  audit: true,
  rulingSet: own,
  refine: refinements[0],
  gap: 0.01,
  timeLimit: 5,
  exact: true,
  seed: 1,
  signal,
  onRound: ({ round }) => round.toFixed(),
  onProgress: ({ step, cost, lowerBound }, share) => [
    step.trim(),
    cost?.toFixed(),
    lowerBound + share,
  ],
  onTrace: (recorded) => renderReplay({ title: 'Run', trace: recorded }),
};
export const results: Result[] = [
  await solve(problem),
  await solve(problem, options),
  await solvePrivateRows({ rulingSet: 'luby' }),
  parseResult('{}'),
];
export const refusals: Error[] = [
  new InfeasibleError('No plan.'),
  new NoSolutionError('None found.'),
];

const [result] = results;
export const numbers: number[] = [
  result.format,
  result.cost,
  result.openingCost,
  result.connectionCost,
  result.lowerBound,
  result.gap,
  result.timing.total,
  ...result.assignments.map(({ distance }) => distance),
  ...result.sites.flatMap((site) => [
    site.clients,
    site.demand,
    site.meanDistance,
    site.longestDistance,
    site.openingCost,
    site.connectionCost,
  ]),
  ...[result.protocol].flatMap((run) => [
    run.cost,
    run.rounds,
    run.messages,
    run.words,
    run.alphaBound,
    run.lemmaBound,
  ]),
  ...result.steps.flatMap(({ cost, lowerBound, rounds = 0, messages = 0 }) => [
    cost ?? 0,
    lowerBound,
    rounds,
    messages,
  ]),
  ...result.convergence.map(({ lowerBound }) => lowerBound),
  ...result.certificate.prices,
  result.certificate.bound,
];
export const words: string[] = [
  result.status,
  result.protocol.rulingSet,
  ...result.open,
  ...result.warnings,
  ...result.assignments.flatMap(({ client, site }) => [client, site]),
  ...result.sites.map(({ id }) => id),
];

const assignment: Assignment = { client: 'a', site: 'a', distance: 0 };
const site: SiteSummary = {
  id: 'a',
  clients: 1,
  demand: 1,
  meanDistance: 0,
  longestDistance: 0,
  openingCost: 1,
  connectionCost: 0,
};
const protocol: ProtocolSummary = {
  rulingSet: 'own',
  cost: 1,
  rounds: 1,
  messages: 0,
  words: 0,
  alphaBound: 1,
  lemmaBound: 1,
};
const stepNames: StepName[] = [
  'protocol',
  'repair',
  'distributed',
  'local-search',
  'lagrangian',
  'exact',
];
const statuses: Result['status'][] = ['optimal', 'feasible', 'time-limit'];
const progress: Progress = { step: stepNames[0], cost: null, lowerBound: 0 };
const step: Step = { ...progress, rounds: 1, messages: 0 };
const certificate: Certificate = {
  prices: [1],
  bound: 1,
  restsOnHighs: result.certificate.restsOnHighs,
};
const built: Result = {
  format: 1,
  cost: 1,
  openingCost: 1,
  connectionCost: 0,
  lowerBound: 1,
  gap: 0,
  status: statuses[0],
  open: ['a'],
  assignments: [assignment],
  sites: [site],
  protocol,
  steps: [step],
  convergence: [progress],
  certificate,
  warnings: [],
  timing: {},
};

const verdict: Verdict = verify(problem, built, terms);
export const checked: [boolean, boolean, string[], number] = [
  verify(problem, result).isValid,
  verdict.restsOnHighs,
  verdict.failures,
  verdict.cost - verdict.lowerBound,
];

const plan: Plan = { assignments: [assignment], sites: [{ id: 'a' }] };
const formats: PlanFormat[] = [
  'csv',
  'json',
  'geojson',
  planFormat('a.csv'),
  planFormat('a.csv', problem),
];
const report: ReportOptions = { title: 'Plan', problem, result: built, trace, notes };
const replay: ReplayOptions = { title: 'Run', trace };
const files: string[] = [
  planToText(formats[0], problem, plan),
  planToText('json', problem, result),
  problemToText(reading.problem),
  graphToText(graph),
  renderReport(report),
  renderReport({ title: 'Plan', problem, result }),
  renderReplay(replay),
];
await checkOutputs(['plan.csv'], ['places.csv']);
await writeAtomically('plan.csv', files[0]);

const rowOptions: PrivateRowsOptions = { ...table, firstRow: 1, idColumn: 'a' };
const holding: RowHolding = holdingOf(await readPrivateRows(source, rowOptions));
export const cautions: string[] = (await readPrivateRows('rows.csv')).warnings;
export const held: FacilityInstance = holdingOf(rows).instance({});
const { n, first, count, digest } = holding;
export const wrapped: RowHolding = {
  n,
  first,
  count,
  digest,
  instance: (shipped) => holding.instance(shipped),
};
await serve('nats://127.0.0.1', { protocols: solverProtocols(), holding, signal });
