import { solve } from '@roundtable/facility-location';
import { problemFromMatrix } from '@roundtable/metrics';
import { expect, it } from 'vitest';

it('keeps the best plan in the kernel when prices dwarf its cost', async () => {
  const [near, nearer] = [0.00019999999999999998, 0.00009999999999999999];
  const rows = [
    [0, 4e7, 4e4, near, 1, 1e4],
    [4e7, 0, 1, 3e4, 1, 1],
    [4e4, 1, 0, nearer, 1, 0.01],
    [near, 3e4, nearer, 0, 3e4, 1],
    [1, 1, 1, 3e4, 0, 1],
    [1e4, 1, 0.01, 1, 1, 0],
  ];
  const clients = [1e9, 4, 1e9, 1e9, 28, 18].map((demand) => ({ demand }));
  const terms = { open: 2, keep: ['1'], exact: true, seed: 0 };
  const result = await solve(problemFromMatrix(rows, { clients }), terms);
  expect(result).toMatchObject({ status: 'optimal', open: ['1', '3'] });
});
