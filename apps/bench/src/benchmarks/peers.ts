import { facloc, program, sideBySide } from './measure.js';
import { type Suite, timed, times } from './suite.js';

const GAP = 0.001;

export function peers(suite: Suite): void {
  suite.table('Against HiGHS, to a proven gap of 0.1%', [
    'Input',
    'facloc',
    'HiGHS',
    'Faster by',
    'Target',
  ]);
  const race = (
    name: string,
    file: string | undefined,
    target: number,
    openingCost?: number,
  ): void => {
    if (!file) return;
    const cost = openingCost === undefined ? [] : [openingCost];
    const [ours, theirs] = sideBySide(
      [
        facloc(
          'solve',
          file,
          '--gap',
          GAP,
          '--json',
          ...cost.flatMap((value) => ['--opening-cost', value]),
        ),
        program('highs-peer', file, GAP, ...cost),
      ],
      suite.runs,
    );
    const result: { cost: number; gap: number } = JSON.parse(ours.output);
    const agrees =
      result.gap <= GAP && Math.abs(result.cost / JSON.parse(theirs.output).cost - 1) <= 1.01 * GAP;
    const ratio = theirs.seconds / ours.seconds;
    suite.row(
      [name, timed(ours), timed(theirs), times(ratio), `${target}×`],
      agrees && ratio >= target,
    );
  };
  race('kmedian/500-100', suite.publicFile('kmedian/500-100'), 10);
  race('400 uniform points', suite.points('uniform', 400), 10);
  race(
    'PlanetLab, opening cost 1000',
    suite.publicFile('latency/netlatency/PlanetLabData_1'),
    30,
    1000,
  );
}
