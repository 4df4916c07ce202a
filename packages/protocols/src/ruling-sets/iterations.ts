import type { GraphContext } from '../gather/gather.js';

/** A count that the algorithms never read. It tells observers where a run stands. */
export interface Iterating {
  readonly iteration: number;
}

type Scope = { context: GraphContext<Iterating> };

export const countIteration = ({ context }: Scope): Iterating => ({
  iteration: context.iteration + 1,
});

export function noteIteration({ context: { node, iteration } }: Scope): void {
  node.note({ iteration });
}
