// No setting gives way to another in silence. Values are not quoted, since one may be a password.
import type { Command } from 'commander';
import { flagName } from './kinds.js';

/** Gives a warning for each flag that is typed again with another value, unless its values join. */
export function watchRepeats(command: Command): () => string[] {
  const typed = new Map<string, Set<string>>();
  for (const option of command.options) {
    command.on(`option:${option.name()}`, (text: string | undefined) => {
      const key = option.attributeName();
      typed.set(key, (typed.get(key) ?? new Set<string>()).add(text ?? option.name()));
    });
  }
  return () =>
    [...typed]
      .filter(([key, texts]) => texts.size > 1 && !Array.isArray(command.getOptionValue(key)))
      .map(([key]) => `${flagName(key)} was given more than once, and only the last counts.`);
}

/** A warning for each key of a config that a flag replaces with another value. */
export function overriddenKeys(
  stored: Readonly<Record<string, unknown>>,
  given: Readonly<Record<string, unknown>>,
): string[] {
  return Object.keys(stored)
    .filter((key) => key in given && JSON.stringify(given[key]) !== JSON.stringify(stored[key]))
    .map((key) => `${flagName(key)} overrides "${key}" in the config.`);
}
