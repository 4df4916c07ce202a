/** Plain JavaScript would run with a misspelt option as if it were not there. */
export function refuseUnknownKeys(owner: string, options: object, known: readonly string[]): void {
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    throw new TypeError(`${owner} has no "${key}". It takes ${known.join(', ')}.`);
  }
}
