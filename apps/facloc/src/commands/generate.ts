import { graphToText, problemToText, readEdgeList, writeAtomically } from '@roundtable/formats';
import {
  type GraphKind,
  generateGraph,
  generateProblem,
  graphKinds,
  oneTwoProblem,
  problemKinds,
} from '@roundtable/metrics';
import { EXIT, UsageError } from '../failure.js';
import { networkNames } from '../flags/choices.js';
import { flagName, type SettingsOf } from '../flags/kinds.js';
import type { generateFlags } from '../flags/others.js';
import { checkFiles } from '../outputs.js';
import { warn } from '../terminal/output.js';

type Settings = SettingsOf<typeof generateFlags>;

const withCosts = problemKinds.filter((kind) => kind !== 'two-node');

/** A flag that would change nothing is a mistake that the user should hear of. */
const KINDS_BY_FLAG: Readonly<Partial<Record<keyof Settings, readonly string[]>>> = {
  dimension: ['uniform', 'clustered', 'grid'],
  costs: withCosts,
  openingCost: withCosts,
  graph: ['one-two'],
  degree: [...graphKinds.filter((kind) => kind !== 'degree-bands'), 'regular'],
};

export async function run(settings: Settings, kind: string): Promise<number> {
  const kinds: readonly string[] = [...problemKinds, ...graphKinds, ...Object.keys(networkNames)];
  if (!kinds.includes(kind)) {
    throw new UsageError(`There is no kind "${kind}". Give one of ${kinds.join(', ')}.`);
  }
  for (const [key, fitting] of Object.entries(KINDS_BY_FLAG)) {
    if (key in settings && !fitting.includes(kind)) {
      throw new UsageError(`${flagName(key)} is for ${fitting.join(', ')}, not for ${kind}.`);
    }
  }
  await checkFiles([settings.out], [settings.graph]);
  const text = await textOf(kind, settings);
  if (settings.out) await writeAtomically(settings.out, text);
  else process.stdout.write(text);
  return EXIT.done;
}

async function textOf(kind: string, settings: Settings): Promise<string> {
  const { n = kind === 'two-node' ? 2 : undefined } = settings;
  if (settings.graph) {
    if (n !== undefined) throw new UsageError('--graph sets the size. Leave out --n.');
    return oneTwoOf(settings.graph, settings);
  }
  if (n === undefined) throw new UsageError('Give the size, such as --n 1000.');
  const problemKind = problemKinds.find((name) => name === kind);
  if (problemKind) return problemToText(generateProblem(problemKind, { ...settings, n }));
  return graphToText(generateGraph(networkNames[kind] ?? (kind as GraphKind), { ...settings, n }));
}

async function oneTwoOf(path: string, settings: Settings): Promise<string> {
  const { graph, ids, warnings } = await readEdgeList(path);
  warn(warnings);
  const { clients, sites, distances } = oneTwoProblem(graph, settings);
  return problemToText({ clients: { ...clients, ids }, sites: { ...sites, ids }, distances });
}
