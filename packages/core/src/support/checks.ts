/** Refuses a misspelt setting, which plain JavaScript would otherwise pass over in silence. */
export function refuseUnknownKeys(
  owner: string,
  given: object,
  known: readonly string[],
  remedy = '',
): void {
  if (typeof given !== 'object' || given === null) {
    throw new TypeError(`${owner} takes an object with ${known.join(', ')}, not ${given}.`);
  }
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw new TypeError(
      `${owner} has no "${unknown}". It takes ${known.join(', ')}. ${remedy}`.trim(),
    );
  }
}

/** A refused value, for an error. Without its quotes, "3" would look like the number that was due. */
export const quoted = (value: unknown): string =>
  typeof value === 'string' ? `"${value}"` : String(value);

/** For a setting that may be left out. */
export function requireCount(name: string, value: number | undefined, least = 1): void {
  if (value !== undefined) requireGivenCount(name, value, least);
}

export function requireGivenCount(name: string, value: number, least = 1): void {
  if (Number.isInteger(value) && value >= least) return;
  throw new TypeError(`${name} must be a whole number from ${least} up, not ${quoted(value)}.`);
}

/** An object literal, as opposed to an object of a class. */
export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}
