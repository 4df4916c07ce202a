import type { Protocol } from '@roundtable/core';
import type { ProtocolAddress } from './briefing.js';
import { isPlainObject } from './plain.js';

/** How many arrays and objects may lie between an export and the protocol. */
const MAX_DEPTH = 3;

/** Finds a protocol among a module's exports by value, because bundlers rename exports. */
export async function loadProtocol({ module, name, version }: ProtocolAddress): Promise<Protocol> {
  const isWanted = (value: unknown): value is Protocol =>
    isPlainObject(value) && 'machine' in value && value.name === name && value.version === version;

  let level: unknown[] = [await import(/* @vite-ignore */ module)];
  for (let depth = 0; depth <= MAX_DEPTH; depth++) {
    level = [...new Set(level.flatMap(membersOf))];
    const found = level.filter(isWanted);
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      throw new Error(
        `${module} exports ${found.length} protocols named ${name}, version ${version}. ` +
          'Give each a name of its own.',
      );
    }
  }
  throw new Error(
    `${module} does not export the protocol ${name}, version ${version}. Export it, alone or in ` +
      'an array or plain object.',
  );
}

function membersOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  if (!isPlainObject(value)) return [];
  return Object.keys(value).map((key) => {
    try {
      return value[key];
    } catch {
      // An unrelated getter that throws must not hide the protocol.
      return undefined;
    }
  });
}
