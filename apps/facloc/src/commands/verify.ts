import { restOfProof } from '@roundtable/facility-location/question';
import { parseResult, verify } from '@roundtable/facility-location/verify';
import { EXIT, UsageError } from '../failure.js';
import type { SettingsOf } from '../flags/kinds.js';
import type { verifyFlags } from '../flags/others.js';
import type { ProblemSettings } from '../flags/solving.js';
import { filesOf, stateProblem } from '../problem.js';
import { wordingOf } from '../solve/figures.js';
import { print, printJson, tell } from '../terminal/output.js';
import { formatGap, formatNumber, gapBetween } from '../terminal/wording.js';
import { nameOf, readStored } from '../text-file.js';

type Settings = ProblemSettings & SettingsOf<typeof verifyFlags>;

export async function run(settings: Settings, input: string, resultPath: string): Promise<number> {
  if (resultPath === '-' && [input, ...filesOf(settings)].includes('-')) {
    throw new UsageError('Standard input can be the input or the result, not both. Name one file.');
  }
  const result = await readStored(resultPath, parseResult);
  const { reading, terms } = await stateProblem(input, settings);
  const verdict = verify(reading.problem, result, { ...terms, strict: settings.strict });
  const { isValid, failures, cost, lowerBound, restsOnHighs } = verdict;
  if (settings.json) printJson(verdict);

  if (!isValid) {
    tell(`error: ${nameOf(resultPath)} is not a valid result for this input and these flags.`);
    for (const failure of failures) tell(`  ${failure}`);
    return EXIT.failed;
  }
  if (settings.json) return EXIT.done;
  const { outcome, limit } = wordingOf(result);
  print([
    result.objective
      ? `Valid: the plan meets every constraint. ${outcome}`
      : `Valid: the plan meets every constraint and costs ${formatNumber(cost)}.`,
    `Its prices prove that ${limit(lowerBound)}, ` +
      `a gap of ${formatGap(gapBetween(cost, lowerBound))}.`,
  ]);
  if (result.baseline?.certainSaving !== undefined) {
    print([
      "Today's cost is only the best found. Its lower bound, and so the certain saving, hold.",
    ]);
  }
  for (const claim of verdict.unchecked ?? []) print([`Not checked: ${claim}`]);
  if (restsOnHighs) {
    print([
      `The rest of the proof, up to ${formatNumber(result.lowerBound, 'down')}, rests on ${restOfProof(result)} and ` +
        'was not checked.',
    ]);
  }
  return EXIT.done;
}
