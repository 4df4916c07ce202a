// The rules of a network: how near to HiGHS's optimum, and how much longer they take.
import { solve } from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { program, sideBySide } from './measure.js';
import { COMBINED_RULES, networkOf, type RuleCase, SINGLE_RULES } from './rule-cases.js';
import { optimumOf } from './rule-peer.js';
import { percent, type Suite, timed, times } from './suite.js';

const WITHIN = 0.005;
const AT_SCALE = { ratio: 3, megabytes: 1024 };

/** Each question twice, on 100 to 300 clients and 20 to 60 sites. */
export function smallCases(): (RuleCase & { name: string })[] {
  return Object.entries({ ...SINGLE_RULES, ...COMBINED_RULES }).flatMap(([name, ask], at) =>
    (['uniform', 'clustered'] as const).map((kind, turn) => {
      const seed = 2 * at + turn + 1;
      const size = 2 + (seed % 5);
      const network = networkOf(kind, 50 * size, 10 * size, 4 + size, seed);
      return { ...ask(network), name: `${name}, ${50 * size} × ${10 * size} ${kind}` };
    }),
  );
}

export async function rules(suite: Suite): Promise<void> {
  suite.table('Rules against HiGHS', ['Question', 'Above the optimum', 'Proven gap', 'Target']);
  for (const { name, problem, terms } of smallCases()) {
    const result = await solve(problem, terms);
    const { value, isProven } = await optimumOf({ problem, terms });
    const excess = result.cost === value ? 0 : result.cost / value - 1;
    const isTrue =
      result.lowerBound <= value * (1 + 1e-6) && verify(problem, result, terms).isValid;
    suite.row(
      [
        name,
        percent(excess) + (isProven ? '' : ", HiGHS's best"),
        percent(result.gap),
        percent(WITHIN),
      ],
      isTrue && excess <= WITHIN,
    );
  }
}

export function rulesAtScale(suite: Suite): void {
  suite.table('Rules on 20,000 clients and 500 sites', [
    'Rule',
    'With',
    'Without',
    'Ratio',
    'Proven gap',
    'Target',
  ]);
  for (const name of Object.keys(SINGLE_RULES)) {
    const [ruled, plain] = sideBySide(
      [program('run-rule', name), program('run-rule', name, 'without')],
      suite.runs,
    );
    const ratio = ruled.seconds / plain.seconds;
    suite.row(
      [name, timed(ruled), timed(plain), times(ratio), percent(Number(ruled.output)), '3×, 1 GB'],
      ratio <= AT_SCALE.ratio && ruled.megabytes <= AT_SCALE.megabytes,
    );
  }
}
