// Which of a sweep's flags has the several values.
import type { RuleSweepOptions, SweepOptions, Terms } from '@roundtable/facility-location';
import { UsageError } from '../failure.js';
import type { ProblemSettings, SweepSettings } from '../flags/solving.js';

const SERIES = ['open', 'openingCost', 'budget'] as const;

export interface Swept {
  /** With the first value of each list, for reading the files. */
  readonly first: ProblemSettings;
  /** The terms for `first`, with the list put back. */
  listed(terms: Terms): SweepOptions | RuleSweepOptions;
  /** The same without the swept term: what all the plans have in common. */
  fixed(terms: Terms): Terms;
}

export function sweptIn(settings: SweepSettings): Swept {
  const { open, openingCost, budget, service } = settings;
  const first = {
    ...settings,
    open: open?.[0],
    openingCost: openingCost?.[0],
    budget: budget?.[0],
    service: service?.map(({ shares, within }) => ({ share: shares[0], within })),
  };
  const ofSeries = SERIES.map((key) => ({
    values: settings[key] ?? [],
    listed: (terms: Terms) => ({ ...terms, [key]: settings[key] }),
    fixed: (terms: Terms) => ({ ...terms, [key]: undefined }),
  }));
  const ofLevels = (service ?? []).map(({ shares }, swept) => ({
    values: shares,
    listed: (terms: Terms) => ({
      ...terms,
      service: (terms.service ?? []).map((level, at) =>
        at === swept ? { ...level, share: shares } : level,
      ),
    }),
    fixed: (terms: Terms) => ({ ...terms, service: terms.service?.toSpliced(swept, 1) }),
  }));
  const given = [...ofSeries, ...ofLevels].filter(({ values }) => values.length > 0);
  const [chosen = given.at(0), rival] = given.filter(({ values }) => values.length > 1);
  if (chosen === undefined || rival) {
    throw new UsageError(
      'Give several values for one of --open and --opening-cost, such as --open 1..20, or for ' +
        '--budget or the share of one --service.',
    );
  }
  return { first, listed: chosen.listed, fixed: chosen.fixed };
}
