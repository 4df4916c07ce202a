import type { ObjectiveDefinition } from './contract.js';

const PURPOSES: Readonly<Record<string, string>> = {
  handling: 'to handle',
  inbound: 'to supply',
  unserved: 'for the unserved',
};

/** All costs, as they are stated. */
export const cost: ObjectiveDefinition = {
  label: 'Lowest cost',
  needs: {},
  excludes: {},
  ignores: [],
  recost: () => ({}),
  wordSaving: (amount) => `save roughly ${amount}`,
  word(result, { number, gap: formatGap }) {
    const { lowerBound, unservedCost } = result;
    const total = number(result.cost);
    const opening = number(result.openingCost);
    const connection = number(result.connectionCost);
    const gap = formatGap(result.gap);
    const charges = Object.entries({
      handling: result.handlingCost,
      inbound: result.inboundCost,
      unserved: unservedCost,
    }).flatMap(([kind, amount]) => (amount === undefined ? [] : { kind, amount }));
    const forOthers = charges
      .filter(({ amount }) => amount > 0)
      .map(({ kind, amount }) => `, ${number(amount)} ${PURPOSES[kind]}`)
      .join('');
    const plusOthers = charges.map(({ kind, amount }) => ` + ${kind} ${number(amount)}`).join('');
    const limit = (bound: number): string => `no plan costs less than ${number(bound, 'down')}`;
    const isBounded = lowerBound > 0 || result.gap <= 0;
    const saving = number(result.cost - lowerBound, 'up');
    return {
      quantity: 'cost',
      heading: 'Cost',
      amount: number,
      figures: [
        {
          label: 'Total cost',
          value: total,
          detail: `${opening} to open, ${connection} to serve${forOthers}`,
        },
        { label: 'Proven gap', value: gap, detail: `lower bound ${number(lowerBound, 'down')}` },
      ],
      outcome: `Cost ${total} = opening ${opening} + connection ${connection}${plusOthers}`,
      headline: isBounded
        ? `At most ${gap} of the cost could still be saved.`
        : 'How much could be saved is not known.',
      proof: `It is proven that ${limit(lowerBound)}, so a better one would save ${saving} at the very most.`,
      limit,
      noneBetter: 'no plan costs less',
    };
  },
};
