import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { solve } from '@roundtable/facility-location';
import { verify } from '@roundtable/facility-location/verify';
import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { PATIENT, scattered } from './support/problems.js';

describe('a few sites among thousands, where the bound is raised on a sample', PATIENT, () => {
  const problem = scattered(4500);
  it
    .runIf(isThorough)
    .each([{ openingCost: 300 }, { open: 4, keep: ['1'], forbid: ['2'], maxDistance: 0.6 }])(
    'has prices that hold for every site under %o',
    async (terms) => {
      const result = await solve(problem, { ...terms, gap: 0.01 });
      expect(result.gap).toBeLessThanOrEqual(0.01);
      expect(verify(problem, result, terms).failures).toEqual([]);
    },
  );
});

describe.runIf(isThorough)('among many points', PATIENT, () => {
  it('resting sites leave a narrow and true gap', async () => {
    const [problem, terms] = [scattered(16_000), { openingCost: 0.5 }];
    const result = await solve(problem, terms);
    expect(result.gap).toBeLessThan(0.002);
    expect(verify(problem, result, terms).failures).toEqual([]);
  });
});

describe('with a heap too small for the nodes', PATIENT, () => {
  async function solveInSmallHeap(transport: string | undefined): Promise<string> {
    const script = `
      import { solve } from '@roundtable/facility-location';
      import { problemFromPoints } from '@roundtable/metrics';
      let threads = 0;
      process.on('worker', () => threads++);
      const points = Array.from({ length: 12000 }, (_, at) => ({ x: at % 100, y: at / 100 }));
      const options = { openingCost: 5, refine: 'none', transport: ${JSON.stringify(transport)} };
      console.log(await solve(problemFromPoints(points), options).then(
        (result) => result.assignments.length + ' served, ' + (threads ? 'on threads' : 'here'),
        String,
      ));`;
    const flags = ['--max-old-space-size=64', '--max-semi-space-size=2', '--input-type=module'];
    const { stdout } = await promisify(execFile)(process.execPath, [...flags, '-e', script], {
      cwd: import.meta.dirname,
    });
    return stdout.trim();
  }

  it.runIf(isThorough)('moves to threads by default', async () => {
    expect(await solveInSmallHeap(undefined)).toBe('12000 served, on threads');
  });

  it('refuses up front if this thread was asked for', async () => {
    expect(await solveInSmallHeap('memory:')).toMatch(
      /^InputError: 12000 nodes need about .* of heap.*--transport worker:/,
    );
  });
});
