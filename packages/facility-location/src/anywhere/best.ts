import { gapOf } from '../question/answer.js';
import type { FreePlan } from './alternate.js';
import type { Field } from './field.js';
import { type Proof, proofFrom } from './survey.js';

/** The best plan and the best proof so far, for free sites. */
export class FreeBest {
  proof: Proof;
  /** The cost and the bound each time one of them improved. */
  readonly history: { cost: number; lowerBound: number }[] = [];

  constructor(
    readonly field: Field,
    public plan: FreePlan,
  ) {
    const { ceilings, freeCount } = field;
    // If no free site can open, each client pays what the kept ones cost it.
    this.proof = proofFrom(field, freeCount === 0 ? ceilings : ceilings.map(() => 0), 0);
  }

  get gap(): number {
    return gapOf(this.plan.cost, this.proof.bound);
  }

  readonly offerPlan = (plan: FreePlan): void => {
    if (!(plan.cost < this.plan.cost)) return;
    this.plan = plan;
    this.record();
  };

  offerProof(proof: Proof | undefined): void {
    if (!proof || !(proof.bound > this.proof.bound)) return;
    this.proof = proof;
    this.record();
  }

  private record(): void {
    this.history.push({ cost: this.plan.cost, lowerBound: this.proof.bound });
  }
}
