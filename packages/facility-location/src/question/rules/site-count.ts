import { InfeasibleError } from '../../errors.js';
import type { RuleSummary } from '../answer.js';
import type { Rule } from '../costs.js';
import { NO_LIMITS } from '../site-limits.js';
import { flagOf, type Terms } from '../terms.js';

/** The flag and the figure of the tightest limit on either side, as a message quotes them. */
export function upperLimit({ open, atMost }: Terms): string {
  return open === undefined ? `--at-most ${atMost}` : `--open ${open}`;
}

export function lowerLimit({ open, atLeast }: Terms): string {
  return open === undefined ? `--at-least ${atLeast}` : `--open ${open}`;
}

/** All that limits the set of sites, as typed. */
export function wordLimits(terms: Terms): string {
  const keys = ['open', 'atMost', 'atLeast', 'budget', 'groupAtMost', 'groupAtLeast'] as const;
  const typed = keys
    .filter((key) => terms[key] !== undefined)
    .map((key) => flagOf(key) + (typeof terms[key] === 'number' ? ` ${terms[key]}` : ''));
  return typed.join(' with ');
}

/** Exactly, at most or at least so many sites. */
export const siteCount: Rule = {
  apply({ limits }, { open, atMost, atLeast }) {
    const isRanged = atMost !== undefined || atLeast !== undefined;
    if (!isRanged && !limits) return { sitesWanted: open ?? 0 };
    const least = open ?? atLeast ?? 0;
    const most = open ?? atMost ?? Infinity;
    return { sitesWanted: open ?? 0, limits: { ...NO_LIMITS, ...limits, least, most } };
  },

  check({ kept, costs }, terms) {
    const { open, atMost = Infinity, atLeast = 0, forbid } = terms;
    if (atLeast > (open ?? atMost)) {
      throw new InfeasibleError(`--at-least ${atLeast} is more than ${upperLimit(terms)}.`);
    }
    if (open !== undefined && open > atMost) {
      throw new InfeasibleError(`--open ${open} is more than --at-most ${atMost}.`);
    }
    if ((open ?? atMost) < kept.length) {
      throw new InfeasibleError(
        `${upperLimit(terms)} is fewer than the ${kept.length} sites that are kept.`,
      );
    }
    const allowed = costs.filter(Number.isFinite).length;
    if ((open ?? atLeast) <= allowed || terms.anywhere) return;
    const otherwise = allowed < costs.length ? 'that can open' : 'that there are';
    const which = forbid?.length ? 'that are not forbidden' : otherwise;
    throw new InfeasibleError(`${lowerLimit(terms)} is more than the ${allowed} sites ${which}.`);
  },

  flagIn({ atMost, atLeast }) {
    if (atMost !== undefined) return '--at-most';
    return atLeast === undefined ? undefined : '--at-least';
  },

  summarise(_, { atMost, atLeast }, { open, multipliers: { count = 0 } }) {
    const summaryOf = (rule: string, limit: number | undefined, saving: number): RuleSummary[] =>
      limit === undefined
        ? []
        : [{ rule, limit, value: open.length, binds: open.length === limit && saving > 0, saving }];
    return [...summaryOf('atMost', atMost, count), ...summaryOf('atLeast', atLeast, -count)];
  },

  word({ rule, limit, saving }, { counted }, worth) {
    const sites = counted(limit, 'site');
    if (rule === 'atMost') return `The limit of ${sites} binds.${worth('One more', saving)}`;
    if (rule === 'atLeast') return `The minimum of ${sites} binds.${worth('One fewer', saving)}`;
    return undefined;
  },
};
