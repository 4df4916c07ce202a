import { isSymmetric, type Problem } from '@roundtable/metrics';
import { rowNumbers } from '../../roles/ids.js';
import { hasZeroDiagonal } from '../complete-matrix.js';

export function unitClients(ids: readonly string[]): Problem['clients'] {
  return { ids, demands: new Float64Array(ids.length).fill(1) };
}

/** Benchmarks number clients and sites alike, so only the values tell whether they coincide. */
export function numberedMatrix(values: Float64Array, costs: Float64Array): Problem {
  const sites = costs.length;
  const samePoints =
    hasZeroDiagonal(values, sites) && isSymmetric({ kind: 'matrix', values, samePoints: true });
  return {
    clients: unitClients(rowNumbers(values.length / sites)),
    sites: { ids: rowNumbers(sites), costs },
    distances: { kind: 'matrix', values, samePoints },
  };
}
