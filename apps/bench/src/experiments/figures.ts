// What each plot shows of the measurements.
import { type Figure, type FigureOptions, figureOf, type Trial } from '@roundtable/lab';
import { familyTitles } from './families.js';
import type { ProofTrial } from './measure-proof.js';
import type { QualityTrial } from './measure-quality.js';
import { type Gathered, type RulingSetTrial, rulingSetNames } from './measure-ruling-sets.js';

/** By the name of the SVG file, which is also that of the table's place in the page. */
type Figures = Record<string, Figure>;

function titled<Row extends Trial<keyof typeof familyTitles>>(
  trials: readonly Row[],
  options: FigureOptions<Row>,
): Figure {
  const { panels, ...style } = figureOf(trials, options);
  const titles: Readonly<Record<string, string>> = familyTitles;
  return { ...style, panels: panels.map((panel) => ({ ...panel, title: titles[panel.title] })) };
}

const iterationsOf = ({ gathers }: RulingSetTrial): Gathered[] =>
  gathers.filter(({ phase }) => typeof phase === 'number');

function iterationsPerPhase(trial: RulingSetTrial): number[] {
  const phases = iterationsOf(trial).map(({ stage, phase }) => `${stage}.${phase}`);
  return [...new Set(phases)].map((phase) => phases.filter((other) => other === phase).length);
}

export function rulingSetFigures(trials: readonly RulingSetTrial[]): Figures {
  const compared = trials.filter(({ family }) => family !== 'degree-bands');
  const contest = (read: (trial: RulingSetTrial) => number) =>
    Object.fromEntries(
      rulingSetNames.map((name) => [
        name,
        (trial: RulingSetTrial) => (trial.rulingSet === name ? read(trial) : []),
      ]),
    );
  const paper = trials.filter(({ rulingSet }) => rulingSet === 'super-fast');
  const edgesIn = (stage: number, trial: RulingSetTrial): number[] =>
    iterationsOf(trial).flatMap((gather) => (gather.stage === stage ? gather.edges / trial.n : []));
  return {
    rounds: titled(compared, { title: 'Rounds', y: contest(({ rounds }) => rounds) }),
    messages: titled(compared, {
      title: 'Messages per link: all messages over n(n−1)',
      isLogarithmic: true,
      y: contest(({ messages, n }) => messages / (n * (n - 1))),
    }),
    'gathered-edges': titled(paper, {
      title: 'Edges gathered in an iteration of Algorithm 4, over n',
      digits: 3,
      isScatter: true,
      reference: { value: 2, label: 'the bound of Lemma 7' },
      y: { 'stage 1': (trial) => edgesIn(1, trial), 'stage 2': (trial) => edgesIn(2, trial) },
    }),
    iterations: titled(paper, {
      title: 'Iterations of Algorithm 4',
      y: {
        'per phase that iterates': iterationsPerPhase,
        'per run': (trial) => iterationsOf(trial).length,
      },
    }),
  };
}

/** Each ratio takes the end of the optimum's bracket that is less flattering to it. */
export function qualityFigures(trials: readonly QualityTrial[]): Figures {
  return {
    cost: titled(trials, {
      title: 'Cost over the optimum',
      digits: 3,
      floor: 1,
      y: {
        'Algorithm 1': (trial) => trial.paperCost / trial.optimumAtLeast,
        'Algorithm 1 with luby': (trial) => trial.lubyCost / trial.optimumAtLeast,
        'Mettu-Plaxton': (trial) => trial.mettuPlaxtonCost / trial.optimumAtLeast,
        'Algorithm 1, then local search': (trial) => trial.localSearchCost / trial.optimumAtLeast,
      },
    }),
    bounds: titled(trials, {
      title: 'Lower bound over the optimum',
      digits: 3,
      reference: { value: 1, label: 'optimum' },
      y: {
        'α bound': (trial) => trial.alphaBound / trial.optimumAtMost,
        'Lemma 1': (trial) => trial.lemmaBound / trial.optimumAtMost,
      },
    }),
  };
}

const CHECKPOINTS = [30, 100, 200, 300, 400, 600, 1000];
/** In percent. Many runs end at the optimum, which a logarithmic axis cannot show. */
const LEAST_GAP = 0.001;

export function proofFigures(trials: readonly ProofTrial[]): Figures {
  const rows = trials.flatMap(({ gaps, rounds, finalGap, ...trial }) =>
    CHECKPOINTS.map((round) => {
      const gap = round >= rounds ? finalGap : gaps.findLast(([noted]) => noted <= round)?.[1];
      return { ...trial, round, percent: gap === undefined ? [] : Math.max(LEAST_GAP, 100 * gap) };
    }),
  );
  const ofSize = (n: number) => (row: (typeof rows)[number]) => (row.n === n ? row.percent : []);
  return {
    gap: titled(rows, {
      title: 'Proven gap, in percent',
      digits: 3,
      isLogarithmic: true,
      xLabel: 'rounds',
      x: ({ round }) => round,
      y: Object.fromEntries(
        trials.map(({ n }) => [`${n.toLocaleString('en-US')} points`, ofSize(n)]),
      ),
    }),
  };
}
