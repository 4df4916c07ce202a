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

export function requireCount(name: string, value: number | undefined, least = 1): void {
  if (value !== undefined && !(Number.isInteger(value) && value >= least)) {
    throw new TypeError(`${name} must be a whole number from ${least} up, not ${value}.`);
  }
}

/** An object literal, as opposed to an object of a class. */
export function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}
