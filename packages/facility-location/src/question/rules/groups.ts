import { InputError } from '@roundtable/metrics';
import { closest } from 'fastest-levenshtein';
import { InfeasibleError } from '../../errors.js';
import type { RuleSummary } from '../answer.js';
import type { Rule } from '../costs.js';
import { mayServeNobody } from '../objectives/index.js';
import { countsIn, NO_LIMITS } from '../site-limits.js';
import type { Terms } from '../terms.js';
import { lowerLimit, upperLimit } from './site-count.js';

function flagIn({ groupAtMost, groupAtLeast }: Terms): string | undefined {
  if (groupAtMost !== undefined) return '--group-at-most';
  return groupAtLeast === undefined ? undefined : '--group-at-least';
}

function byGroup(
  flag: string,
  counts: Terms['groupAtMost'],
  names: readonly string[],
  otherwise: number,
): Float64Array {
  if (typeof counts !== 'object') return Float64Array.from(names, () => counts ?? otherwise);
  const own = new Map(Object.entries(counts));
  const known = new Set(names);
  const unknown = [...own.keys()].find((name) => !known.has(name));
  if (unknown !== undefined) {
    throw new InputError(
      `${flag} names "${unknown}", which is not a group. Did you mean "${closest(unknown, names)}"?`,
    );
  }
  return Float64Array.from(names, (name) => own.get(name) ?? otherwise);
}

function refuse(sentence: string): never {
  throw new InfeasibleError(sentence);
}

/** At most or at least so many sites in each group, such as the sizes of one plot or a region's sites. */
export const groups: Rule = {
  apply({ limits }, terms, { sites }) {
    const flag = flagIn(terms);
    if (!flag) return undefined;
    const names = [...new Set(sites.groups)].filter((name) => name !== '');
    if (!sites.groups || names.length === 0) {
      throw new InputError(
        `The sites are in no groups, which ${flag} needs. Name their column with --group-column.`,
      );
    }
    const numbers = new Map(names.map((name, at) => [name, at]));
    const of = Int32Array.from(sites.groups, (name) => numbers.get(name) ?? -1);
    const least = byGroup('--group-at-least', terms.groupAtLeast, names, 0);
    const most = byGroup('--group-at-most', terms.groupAtMost, names, Infinity);
    return { limits: { ...NO_LIMITS, ...limits, groups: { names, of, least, most } } };
  },

  check(stated, terms) {
    const { limits, kept, costs } = stated;
    if (!limits?.groups) return;
    const { names, of, least, most } = limits.groups;
    const allowed = [...costs.keys()].filter((site) => costs[site] < Infinity);
    const keptIn = countsIn(limits.groups, kept);
    const allowedIn = countsIn(limits.groups, allowed);
    let fewest = kept.filter((site) => of[site] < 0).length;
    let greatest = allowed.filter((site) => of[site] < 0).length;
    for (const [at, name] of names.entries()) {
      const atLeast = `--group-at-least asks for ${least[at]}`;
      const atMost = `--group-at-most allows ${most[at]}`;
      if (least[at] > most[at]) refuse(`In group "${name}", ${atLeast}, but ${atMost}.`);
      if (keptIn[at] > most[at]) refuse(`Group "${name}" has ${keptIn[at]} kept, but ${atMost}.`);
      if (allowedIn[at] < least[at]) {
        refuse(`Group "${name}" has ${allowedIn[at]} that may open, but ${atLeast}.`);
      }
      fewest += Math.max(least[at], keptIn[at]);
      greatest += Math.min(most[at], allowedIn[at]);
    }
    if (fewest > limits.most) {
      const including = kept.length > 0 ? ', with the kept ones' : '';
      refuse(
        `--group-at-least takes ${fewest} sites in all${including}, which is more than ${upperLimit(terms)}.`,
      );
    }
    if (greatest < limits.least) {
      refuse(
        `--group-at-most allows ${greatest} sites in all, which is fewer than ${lowerLimit(terms)}.`,
      );
    }
    if (greatest === 0 && !mayServeNobody(stated, terms))
      refuse('--group-at-most allows no site at all. Raise it.');
  },

  flagIn,

  summarise({ limits }, _, { open, multipliers }) {
    if (!limits?.groups) return [];
    const { names, least, most } = limits.groups;
    const counts = countsIn(limits.groups, open);
    return names.flatMap((group, at) => {
      const value = counts[at];
      const multiplier = multipliers.groups?.[at] ?? 0;
      const summaryOf = (rule: string, limit: number, saving: number): RuleSummary[] => [
        { rule, group, limit, value, binds: value === limit && saving > 0, saving },
      ];
      return [
        ...(most[at] < Infinity ? summaryOf('groupAtMost', most[at], multiplier) : []),
        ...(least[at] > 0 ? summaryOf('groupAtLeast', least[at], -multiplier) : []),
      ];
    });
  },

  word({ rule, group, limit, saving }, { counted }, worth) {
    const sites = `${counted(limit, 'site')} in "${group}"`;
    if (rule === 'groupAtMost') return `The limit of ${sites} binds.${worth('One more', saving)}`;
    if (rule !== 'groupAtLeast') return undefined;
    return `The minimum of ${sites} binds.${worth('One fewer', saving)}`;
  },
};
