import type { Protocol } from '@roundtable/core';
import type { ProtocolAddress } from './briefing.js';
import { isPlainObject } from './plain.js';

/** How many arrays and objects may lie between an export and the protocol. */
const MAX_DEPTH = 3;

/** How Node refuses TypeScript: outright, or, where it strips types, at what stripping cannot do. */
const UNREADABLE = [
  'ERR_UNKNOWN_FILE_EXTENSION',
  'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX',
  'ERR_MODULE_NOT_FOUND',
];

/** Finds a protocol among a module's exports by value, because bundlers rename exports. */
export async function loadProtocol(address: ProtocolAddress): Promise<Protocol> {
  const { module, name, version, serial } = address;
  const isWanted = (value: unknown): value is Protocol =>
    isPlainObject(value) && 'machine' in value && value.name === name && value.version === version;

  let level: unknown[] = [await importModule(module)];
  for (let depth = 0; depth <= MAX_DEPTH; depth++) {
    level = [...new Set(level.flatMap(membersOf))];
    const found = level.filter(isWanted);
    if (found.length === 1) {
      // Code cannot be compared, since it closes over values. The order of definition can.
      if (found[0].serial === serial) return found[0];
      throw new Error(
        `The protocol ${name} that was run is not the one that ${module} exports, and a thread can ` +
          'load only that. Pass what varies in the instance, or export each variant under a name ' +
          'of its own.',
      );
    }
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

/** Neither the loader of a test runner nor, on Node 20, that of tsx reaches into a thread. */
async function importModule(url: string): Promise<unknown> {
  const load = (specifier: string) => import(/* @vite-ignore */ specifier);
  try {
    return await load(url);
  } catch (error) {
    const isTypeScript = /\.[cm]?tsx?($|[?#])/.test(url);
    if (!isTypeScript || !UNREADABLE.includes(Object(error).code)) throw error;
    const tsx: { register(): unknown } = await load('tsx/esm/api');
    tsx.register();
    // Node remembers that the plain URL has failed.
    return load(`${url}${url.includes('?') ? '&' : '?'}tsx`);
  }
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
