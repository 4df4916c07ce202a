import type { StepName } from '@roundtable/facility-location';

export const stepLabels: Readonly<Record<StepName, string>> = {
  protocol: 'Protocol',
  repair: 'Repair',
  distributed: 'Distributed search',
  'local-search': 'Local search',
  lagrangian: 'Lagrangian bound',
  exact: 'Exact search',
};
