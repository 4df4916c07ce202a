// Whether a host would give the run's answer, judged from what it states of itself.
import { type Plan, unmetNeed } from '@roundtable/core/transport';
import { type Answer, TOO_OLD } from '../roll-call.js';
import { partBytesFor } from '../stream/chunks.js';

export interface Demands {
  readonly plan: Plan;
  /** The JetStream domain of the run's stream. */
  readonly domain: string | undefined;
  /** The size at which frames are cut, once the run has begun. */
  readonly partBytes: number | undefined;
}

/** A host's answer, with a refusal if it must not get a seat. */
export interface Candidate extends Answer {
  /** The fault is in its broker's settings, so waiting is no use. */
  readonly isCutOff?: boolean;
}

export const leastPayload = (hosts: readonly Answer[]): number =>
  Math.min(...hosts.map(({ maxPayload = Infinity }) => maxPayload));

export function judge(answer: Answer, { plan, domain, partBytes }: Demands): Candidate {
  const { engine, maxPayload = Infinity, refusal } = answer;
  if (!engine) return { ...answer, refusal: TOO_OLD };
  if (refusal !== undefined) return answer;
  const unmet = unmetNeed(plan, engine);
  if (unmet) return { ...answer, refusal: unmet };
  if (domain === undefined && answer.domain !== undefined) {
    const reason =
      `is in the JetStream domain "${answer.domain}", from where a JetStream without a domain ` +
      "cannot be reached: give the run's broker a domain";
    return { ...answer, refusal: reason, isCutOff: true };
  }
  if (partBytesFor(maxPayload) < (partBytes ?? 1)) {
    const remedy = partBytes ? `give the run maxPayload=${maxPayload}` : 'raise it to 4 KB or more';
    const reason = `has a max_payload of ${maxPayload}, too small for the run's frames: ${remedy}`;
    return { ...answer, refusal: reason, isCutOff: true };
  }
  return answer;
}
