import type { Result, RuleSummary } from '../question/answer.js';
import type { Terms } from '../question/terms.js';
import { demandBeyond, type Service } from './feasibility.js';
import { type Findings, TOLERANCE } from './findings.js';
import type { Question } from './question.js';
import { amountOf } from './rules.js';

/** What a result says that its plan has of each limit. Whether one binds, and its saving, are estimates. */
export function checkRuleSummaries(
  question: Question,
  { rules = [], sites }: Result,
  open: ReadonlySet<number>,
  services: readonly Service[],
  terms: Pick<Terms, 'atMost' | 'atLeast' | 'budget'>,
  findings: Findings,
): void {
  const { limits, levels, demands, groups } = question;
  const total = demands.reduce((a, b) => a + b, 0);
  const groupLimits = new Map(limits?.groups.map((own) => [own.group, own]));
  const inGroup = new Map<string | undefined, number>();
  for (const site of open) inGroup.set(groups?.[site], (inGroup.get(groups?.[site]) ?? 0) + 1);
  const recomputed = ({ rule, group, within, value }: RuleSummary): number | undefined => {
    if (rule === 'atMost' || rule === 'atLeast') return open.size;
    if (rule === 'budget') return limits?.budget && amountOf(limits.budget, open);
    if (rule === 'groupAtMost' || rule === 'groupAtLeast') return inGroup.get(group) ?? 0;
    if (rule === 'minLoad') return sites.find(({ load }) => load === value)?.load;
    const level = levels.find((own) => rule === 'service' && own.within === within);
    return level && 1 - (demandBeyond(question, services, level) / total || 0);
  };
  const isAsked = ({ rule, group, within, limit, value }: RuleSummary): boolean => {
    if (rule === 'atMost' || rule === 'atLeast' || rule === 'budget') return limit === terms[rule];
    if (rule === 'minLoad')
      return sites.some((site) => site.load === value && site.minLoad === limit);
    if (rule === 'service')
      return levels.some((own) => own.within === within && own.share === limit);
    return limit === groupLimits.get(group)?.[rule === 'groupAtMost' ? 'most' : 'least'];
  };
  for (const summary of rules) {
    const actual = recomputed(summary);
    if (actual === undefined || !isAsked(summary)) {
      findings.add(
        'rules',
        `The result speaks of a rule "${summary.rule}" that these flags or its sites do not bear out.`,
      );
    } else {
      const doubt = summary.rule === 'service' ? TOLERANCE : 0;
      findings.compare(
        'rules',
        `The value of the rule "${summary.rule}"`,
        summary.value,
        actual,
        doubt,
      );
    }
  }
}
