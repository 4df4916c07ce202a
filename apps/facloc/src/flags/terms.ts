// The solver's terms as flags.
import type { WithUnits } from '@roundtable/facility-location';
import type { Term, TermKind, ValuesOf } from '@roundtable/facility-location/question';
import { amount, choice, count, distance, type Flag, fraction, idLists, toggle } from './kinds.js';
import { groupCounts, serviceLevels } from './rule-kinds.js';

const FLAG_BY_KIND: Readonly<Record<TermKind, (term: Term) => Flag>> = {
  amount: ({ help }) => amount('X', help),
  distance: ({ help }) => distance(help),
  seconds: ({ help }) => amount('seconds', help),
  count: ({ help }) => count('K', help),
  fraction: ({ help }) => fraction('G', help),
  ids: ({ help }) => idLists(help),
  switch: ({ help }) => toggle(help),
  choice: ({ help, choices = [] }) => choice(choices, help),
  groupCounts: ({ help }) => groupCounts(help),
  serviceLevels: ({ help }) => serviceLevels(help),
};

type FlagsFor<Table extends Record<string, Term>> = {
  readonly [Key in keyof Table]: Flag<
    NonNullable<Key extends keyof WithUnits<object> ? WithUnits<object>[Key] : ValuesOf<Table>[Key]>
  >;
};

export function flagsFor<Table extends Record<string, Term>>(table: Table): FlagsFor<Table> {
  const flags = Object.entries(table).map(([key, term]) => [key, FLAG_BY_KIND[term.kind](term)]);
  return Object.fromEntries(flags);
}
