import { open } from 'node:fs/promises';
import { InputError } from '@roundtable/metrics';
import { fileLimits } from './file-limits.js';
import type { Source } from './reading.js';
import { checkLimit, fileError, grouped } from './wording.js';

export interface Loaded {
  readonly name: string;
  readonly bytes: Buffer;
}

export async function loadSource(source: Source): Promise<Loaded> {
  const name =
    typeof source !== 'string' ? source.name : source === '-' ? 'standard input' : source;
  let bytes: Buffer;
  try {
    if (typeof source !== 'string') {
      bytes = Buffer.from(source.bytes.buffer, source.bytes.byteOffset, source.bytes.byteLength);
    } else {
      bytes = await (source === '-' ? collect(name, process.stdin) : readPath(source));
    }
  } catch (cause) {
    throw fileError('read', name, cause);
  }
  checkLimit(name, bytes.length, fileLimits.bytes, 'bytes');
  return { name, bytes: startsWith(bytes, 0x1f, 0x8b) ? await gunzip(name, bytes) : bytes };
}

export function startsWith(bytes: Uint8Array, ...signature: number[]): boolean {
  return signature.every((byte, at) => bytes[at] === byte);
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

async function gunzip(name: string, bytes: Buffer): Promise<Buffer> {
  const { gunzipSync } = await import('node:zlib');
  try {
    return gunzipSync(bytes, { maxOutputLength: fileLimits.bytes });
  } catch (cause) {
    throw new InputError(
      cause instanceof RangeError
        ? `${name} unpacks to more than the limit of ${grouped(fileLimits.bytes)} bytes.`
        : `${name} is a damaged gzip file. Fetch or compress it again.`,
      { cause },
    );
  }
}
