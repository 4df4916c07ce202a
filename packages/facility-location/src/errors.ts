/** It is proven that no solution meets the constraints. The message says why. */
export class InfeasibleError extends Error {
  override readonly name = 'InfeasibleError';
}

/** The search found no solution, and did not prove that there is none. */
export class NoSolutionError extends Error {
  override readonly name = 'NoSolutionError';
}

/** A few ids for a message: `"a", "b", "c" and 4 more`. */
export function listIds(ids: readonly string[], most = 8): string {
  const shown = ids
    .slice(0, most)
    .map((id) => JSON.stringify(id))
    .join(', ');
  return ids.length > most ? `${shown} and ${ids.length - most} more` : shown;
}

/** An amount for a message, without the digits that summing adds. */
export const figure = (amount: number): string =>
  amount.toLocaleString('en-US', { maximumSignificantDigits: 12 });
