/** Refuses a misspelt setting, which plain JavaScript would otherwise pass over in silence. */
export function refuseUnknownKeys(owner: string, given: object, known: readonly string[]): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw new TypeError(`${owner} has no "${unknown}". It takes ${known.join(', ')}.`);
  }
}
