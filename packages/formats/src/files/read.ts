import { existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { InputError, type PrivateRows } from '@roundtable/metrics';
import { fileLimits, startsWith, unpack } from '../bytes/bytes.js';
import { type EdgeList, edgeListOf } from '../problem/edge-list.js';
import { type PrivateRowsOptions, privateRowsOf } from '../problem/private-rows.js';
import { problemOf } from '../problem/read-problem.js';
import type { NamedBytes, Reading, ReadOptions, Source, Sources, TextOptions } from '../reading.js';
import { checkLimit } from '../wording.js';

/** Reads a problem from any supported file. Every fault of the input is an `InputError`. */
export function readProblem(input: Source, options: ReadOptions<Sources> = {}): Promise<Reading> {
  return problemOf(loadSource, input, options);
}

/** Reads one host's consecutive rows of a square matrix. */
export async function readPrivateRows(
  input: Source,
  options: PrivateRowsOptions = {},
): Promise<PrivateRows & { readonly warnings: string[] }> {
  return privateRowsOf(await loadSource(input), options);
}

/** Reads `u v [length]` per line. A lone name is a vertex that may have no edge. */
export async function readEdgeList(input: Source, options: TextOptions = {}): Promise<EdgeList> {
  return edgeListOf(await loadSource(input), options);
}

/** A shapefile keeps its attributes, projection and encoding in files beside it. */
const SHAPEFILE_PARTS = ['dbf', 'prj', 'cpg'];

async function loadSource(source: Source): Promise<NamedBytes> {
  if (typeof source !== 'string') return unpack(source);
  const name = source === '-' ? 'standard input' : source;
  const bytes = await (source === '-' ? collect(name, process.stdin) : readPath(source)).catch(
    (cause: unknown) => {
      throw fileError('read', name, cause);
    },
  );
  const siblings = source === '-' ? undefined : await loadSiblings(source, bytes);
  return unpack({ name, bytes, siblings });
}

async function loadSiblings(path: string, bytes: Uint8Array): Promise<NamedBytes[] | undefined> {
  // A GeoPackage that is open elsewhere has its latest edits in a log.
  const isDatabase = startsWith(bytes, 0x53, 0x51, 0x4c, 0x69);
  if (isDatabase && existsSync(`${path}-wal`)) return [await loadSource(`${path}-wal`)];
  if (!startsWith(bytes, 0, 0, 0x27, 0x0a)) return undefined;
  const stem = path.replace(/\.shp$/i, '');
  const found = SHAPEFILE_PARTS.flatMap((extension) =>
    [`${stem}.${extension}`, `${stem}.${extension.toUpperCase()}`].filter(existsSync).slice(0, 1),
  );
  return Promise.all(found.map(loadSource));
}

async function readPath(path: string): Promise<Buffer> {
  const file = await open(path);
  try {
    const stats = await file.stat();
    // A pipe has no size to check beforehand.
    if (!stats.isFile()) return await collect(path, file.createReadStream({ autoClose: false }));
    checkLimit(path, stats.size, fileLimits.bytes, 'bytes');
    return await file.readFile();
  } finally {
    await file.close();
  }
}

async function collect(name: string, stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkLimit(name, size, fileLimits.bytes, 'bytes');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}

const SYSTEM_REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its links form a loop',
};

export function fileError(verb: 'read' | 'write', path: string, cause: unknown): InputError {
  if (cause instanceof InputError) return cause;
  const { code = '', message } = cause as NodeJS.ErrnoException;
  return new InputError(`Cannot ${verb} ${path}: ${SYSTEM_REASONS[code] ?? message}.`, { cause });
}
