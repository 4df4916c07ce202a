import type { Costs } from '../costs.js';
import type { Objective, Terms } from '../terms.js';
import type { ObjectiveDefinition } from './contract.js';
import { cost } from './cost.js';
import { coverage } from './coverage.js';
import { fewest } from './fewest.js';
import { worst } from './worst.js';

export const objectives: Readonly<Record<Objective, ObjectiveDefinition>> = {
  cost,
  coverage,
  fewest,
  worst,
};

/** That of some terms, or of a result. */
export const objectiveOf = ({
  objective = 'cost',
}: Pick<Terms, 'objective'>): ObjectiveDefinition => objectives[objective];

/** Whether clients may go unserved, by a term or by the objective. */
export const mayServeNobody = (stated: Costs, terms: Terms): boolean =>
  (stated.penalties ?? objectiveOf(terms).recost(stated).penalties) !== undefined;
