import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { drawSchedule } from '../../apps/bench/src/benchmarks/chaos-schedule.js';
import { ROOT } from '../support/facloc.js';
import { hasNats } from '../support/nats.js';
import { runsInFull } from '../support/thorough.js';

const TESTS = 'the trial of the chaos benchmark';

test('a seed fixes its faults, and the seeds between them do every harm in every round', () => {
  const rounds = new Map([
    ['first', 2],
    ['second', 3],
  ]);
  const schedules = Array.from({ length: 200 }, (_, seed) => drawSchedule(seed, rounds));
  const faults = schedules.flatMap((schedule) => schedule.faults);
  expect(drawSchedule(17, rounds)).toEqual(schedules[17]);
  expect(new Set(faults.map(({ protocol, round }) => protocol + round))).toEqual(
    new Set(['first1', 'first2', 'second1', 'second2', 'second3']),
  );
  expect(new Set(faults.map(({ victim, harm }) => victim + harm)).size).toBe(8);
});

test.runIf(runsInFull(TESTS) && hasNats(TESTS))(
  'no schedule hangs or gives a wrong answer',
  { timeout: 600_000 },
  async () => {
    const args = [join(ROOT, 'apps/bench/dist/main.js'), 'chaos'];
    const env = { ...process.env, SEEDS: '1-4' };
    const { stdout } = await promisify(execFile)(process.execPath, args, { env });
    expect(stdout).toMatch(
      /one server \| 2 \| \d \| \d \| 0 \| 0 \|\n.*three \| 2 \| \d \| \d \| 0 \| 0 \|/,
    );
  },
);
