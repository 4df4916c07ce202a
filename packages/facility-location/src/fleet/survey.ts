// The paper's own setting: each host holds its own nodes' rows, and nobody holds the matrix.
import { InputError } from '@roundtable/metrics';
import { survey } from '@roundtable/protocols/solver';
import { type CostModel, costModelOf } from '../model/model.js';
import { surchargeFrom } from '../model/rough.js';
import { UNCHECKED, unreachable } from '../model/warnings.js';
import type { SolveOptions } from '../question/options.js';
import { outOfReach } from '../question/rules/reach.js';
import { allTerms, problemTerms, type Terms } from '../question/terms.js';
import { engineFor } from '../steps/engine.js';
import type { Setup } from '../steps/step.js';
import { type Label, roughSites } from './holding.js';

/** Learns from the hosts all that `solve` knows before its first step, and throws what it would. */
export async function surveyHosts(
  options: SolveOptions,
): Promise<Omit<Setup<CostModel>, 'options' | 'refine' | 'startedAt'>> {
  checkRequest(options);
  const { open, signal } = options;
  const isForHosts = ([key]: [string, unknown]): boolean =>
    key in problemTerms && !allTerms[key].excludes?.includes('private-rows');
  const terms: Terms = Object.fromEntries(Object.entries(options).filter(isForHosts));
  const engine = engineFor((surcharge) => ({ terms, surcharge }), undefined, options);
  // Nothing is known before the hosts have answered, so there is nothing to wrap up with.
  const cancel = AbortSignal.any([signal, options.wrapUp].filter((one) => one !== undefined));
  const labels = (await engine(survey, { extra: { describes: true } }, { signal: cancel }))
    .outputs as Label[];

  const ids = labels.map(({ id }) => id);
  const clients = { ids, demands: Float64Array.from(labels, ({ demand }) => demand) };
  const sites = { ids, costs: costsOf(labels, terms) };
  const areWhole = labels.every(({ isWhole }) => isWhole);
  const model = costModelOf({ clients, sites }, terms, areWhole);
  const stranded = ids.filter((_, rank) => labels[rank].isStranded);
  if (stranded.length > 0) throw outOfReach(stranded, terms);

  const { weights, costs } = model;
  const roughCost = labels.reduce((sum, label, at) => sum + weights[at] * label.rough.counted, 0);
  const missing = labels.reduce((sum, label) => sum + label.missing, 0);
  return {
    model,
    plain: model,
    engine,
    surcharge: open ? surchargeFrom(costs, roughSites(ids, terms), roughCost) : 0,
    roughPlan: () => ({
      open: roughSites(ids, terms),
      sites: Int32Array.from(labels, ({ rough }) => rough.site),
      distances: Float64Array.from(labels, ({ rough }) => rough.distance),
    }),
    warnings: [missing > 0 ? unreachable(missing) : UNCHECKED],
  };
}

function checkRequest({ refine, exact, open, transport = 'memory:' }: SolveOptions): void {
  if (refine === 'full' || exact || (refine === 'none' && open !== undefined)) {
    throw new InputError(
      'With private rows no process has the matrix, which --refine full, --exact, and --open with ' +
        '--refine none all need. Use --refine distributed.',
    );
  }
  if (/^(memory|worker):/i.test(`${transport}`)) {
    throw new InputError(
      'Private rows are held by hosts in other processes. Give a nats:// transport that they serve.',
    );
  }
}

function costsOf(labels: readonly Label[], { openingCost }: Terms): Float64Array | undefined {
  const priced = labels.filter(({ cost }) => cost !== undefined).length;
  if (priced === labels.length) return Float64Array.from(labels, ({ cost = 0 }) => cost);
  if (priced === 0 || openingCost !== undefined) return undefined;
  throw new InputError(
    'Only some hosts have a cost column. Give it to all, or give --opening-cost.',
  );
}
