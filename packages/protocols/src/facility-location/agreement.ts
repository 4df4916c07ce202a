import { assign, type Context, type Node, type State } from '@roundtable/core';
import type { FacilityInput } from './instance.js';
import { type Links, MeasuredRow } from './links.js';

export type LinkedContext = Context<FacilityInput, { readonly links: Links }>;
type Scope = { context: LinkedContext };

/** A measured row has no links until `agreement` has run, and nothing reads them before. */
export const initialLinks = (node: Node<FacilityInput>): Links => node.input.distances as Links;

export const isMeasured = ({ context }: Scope): boolean =>
  context.node.input.distances instanceof MeasuredRow;

const rowOf = ({ node }: LinkedContext): MeasuredRow => node.input.distances as MeasuredRow;

/** One round in which the two ends of every link exchange what they measured. */
export function agreement<Own extends LinkedContext>(next: string): State<Own> {
  const offerRow = ({ context }: Scope): void => rowOf(context).offer(context.node);
  const agree = ({ context }: Scope): Partial<Own> =>
    ({ links: rowOf(context).agree(context.node) }) as Partial<Own>;
  return { entry: offerRow, on: { round: { actions: assign(agree), target: next } } };
}
