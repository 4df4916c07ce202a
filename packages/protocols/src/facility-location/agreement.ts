import type { Context, State } from '@roundtable/core';
import type { FacilityInput } from './instance.js';
import { type Links, MeasuredLinks } from './links.js';

export type LinkedContext = Context<FacilityInput, { readonly links: Links }>;
type Scope = { context: LinkedContext };

export const isMeasured = ({ context }: Scope): boolean => context.links instanceof MeasuredLinks;

/** One round in which the two ends of every link exchange what they measured. */
export function agreement<Own extends LinkedContext>(next: string): State<Own> {
  const offerRow = ({ context }: Scope): void =>
    (context.links as MeasuredLinks).offer(context.node);
  const agree = ({ context }: Scope): void => (context.links as MeasuredLinks).agree(context.node);
  return { entry: offerRow, on: { round: { actions: agree, target: next } } };
}
