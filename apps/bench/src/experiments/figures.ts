// What each plot shows of the measurements.
import { type FamilyName, families } from './families.js';
import type { Figure, Observation, Panel } from './figure.js';
import { problemFamilies, type QualityTrial } from './measure-quality.js';
import { type Gathered, type RulingSetTrial, rulingSetNames } from './measure-ruling-sets.js';

/** By label, the values that each series takes from one trial. */
type Readings<Trial> = Readonly<Record<string, (trial: Trial) => number | readonly number[]>>;

function panelsOf<Trial extends { readonly family: string; readonly n: number }>(
  trials: readonly Trial[],
  titled: Readonly<Record<string, { readonly title: string }>>,
  readings: Readings<Trial>,
): Panel[] {
  return Object.entries(titled).map(([family, { title }]) => ({
    title,
    series: Object.entries(readings).map(([label, read]) => ({
      label,
      observations: trials
        .filter((trial) => trial.family === family)
        .flatMap((trial) => [read(trial)].flat().map((value): Observation => [trial.n, value])),
    })),
  }));
}

const iterationsOf = ({ gathers }: RulingSetTrial): Gathered[] =>
  gathers.filter(({ phase }) => typeof phase === 'number');

function iterationsPerPhase(trial: RulingSetTrial): number[] {
  const phases = iterationsOf(trial).map(({ stage, phase }) => `${stage}.${phase}`);
  return [...new Set(phases)].map((phase) => phases.filter((other) => other === phase).length);
}

export function rulingSetFigures(trials: readonly RulingSetTrial[]): Figure[] {
  const compared: FamilyName[] = ['class-graphs', 'dense'];
  const contest = (read: (trial: RulingSetTrial) => number): Panel[] =>
    panelsOf(
      trials,
      Object.fromEntries(compared.map((name) => [name, families[name]])),
      Object.fromEntries(
        rulingSetNames.map((name) => [
          name,
          (trial: RulingSetTrial) => (trial.rulingSet === name ? read(trial) : []),
        ]),
      ),
    );
  const paper = trials.filter(({ rulingSet }) => rulingSet === 'super-fast');
  const edgesIn = (stage: number, trial: RulingSetTrial): number[] =>
    iterationsOf(trial).flatMap((gather) => (gather.stage === stage ? gather.edges / trial.n : []));
  return [
    { name: 'rounds', title: 'Rounds', digits: 1, panels: contest(({ rounds }) => rounds) },
    {
      name: 'messages',
      title: 'Messages per link: all messages over n(n−1)',
      digits: 1,
      floor: 1,
      isLogarithmic: true,
      panels: contest(({ messages, n }) => messages / (n * (n - 1))),
    },
    {
      name: 'gathered-edges',
      title: 'Edges gathered in an iteration of Algorithm 4, over n',
      digits: 3,
      isScatter: true,
      reference: { value: 2, label: 'the bound of Lemma 7' },
      panels: panelsOf(paper, families, {
        'stage 1': (trial) => edgesIn(1, trial),
        'stage 2': (trial) => edgesIn(2, trial),
      }),
    },
    {
      name: 'iterations',
      title: 'Iterations of Algorithm 4',
      digits: 1,
      panels: panelsOf(paper, families, {
        'per phase that iterates': iterationsPerPhase,
        'per run': (trial) => iterationsOf(trial).length,
      }),
    },
  ];
}

/** Each ratio takes the end of the optimum's bracket that is less flattering to it. */
export function qualityFigures(trials: readonly QualityTrial[]): Figure[] {
  return [
    {
      name: 'cost',
      title: 'Cost over the optimum',
      digits: 3,
      floor: 1,
      panels: panelsOf(trials, problemFamilies, {
        'Algorithm 1': (trial) => trial.paperCost / trial.optimumAtLeast,
        'Algorithm 1 with luby': (trial) => trial.lubyCost / trial.optimumAtLeast,
        'Mettu-Plaxton': (trial) => trial.mettuPlaxtonCost / trial.optimumAtLeast,
        'Algorithm 1, then local search': (trial) => trial.localSearchCost / trial.optimumAtLeast,
      }),
    },
    {
      name: 'bounds',
      title: 'Lower bound over the optimum',
      digits: 3,
      reference: { value: 1, label: 'optimum' },
      panels: panelsOf(trials, problemFamilies, {
        'α bound': (trial) => trial.alphaBound / trial.optimumAtMost,
        'Lemma 1': (trial) => trial.lemmaBound / trial.optimumAtMost,
      }),
    },
  ];
}
