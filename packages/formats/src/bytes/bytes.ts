import { InputError } from '@roundtable/metrics';
import type { NamedBytes } from '../reading.js';
import { checkLimit, grouped } from '../wording.js';

/** Bounds on files, beside the bounds on problems in `limits`. */
export const fileLimits = {
  /** Just under the longest string that V8 can hold. */
  bytes: 500_000_000,
  /** Parsed JSON takes several times its size on the heap. */
  jsonBytes: 200_000_000,
  /** The parts of a workbook that are read, together. */
  unpackedBytes: 400_000_000,
  /** Of delimited text, ids and unused columns included. */
  tableCells: 60_000_000,
  /** Of one sheet, up to the last filled cell of each row. */
  sheetCells: 20_000_000,
} as const;

export function startsWith(bytes: Uint8Array, ...signature: number[]): boolean {
  return signature.every((byte, at) => bytes[at] === byte);
}

/** The file within the limit on size, and out of its gzip wrapping if it has one. */
export async function unpack(file: NamedBytes): Promise<NamedBytes> {
  const { name, bytes } = file;
  checkLimit(name, bytes.length, fileLimits.bytes, 'bytes');
  return startsWith(bytes, 0x1f, 0x8b) ? { ...file, bytes: await gunzip(file) } : file;
}

async function gunzip({ name, bytes }: NamedBytes): Promise<Uint8Array> {
  const reader = new Blob([bytes.slice()])
    .stream()
    .pipeThrough<Uint8Array>(new DecompressionStream('gzip'))
    .getReader();
  const damaged = (cause: unknown): never => {
    throw new InputError(`${name} is a damaged gzip file. Fetch or compress it again.`, { cause });
  };
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (;;) {
    const { value } = await reader.read().catch(damaged);
    if (value === undefined) break;
    size += value.length;
    if (size > fileLimits.bytes) {
      await reader.cancel();
      throw new InputError(
        `${name} unpacks to more than the limit of ${grouped(fileLimits.bytes)} bytes.`,
      );
    }
    chunks.push(value);
  }
  const whole = new Uint8Array(size);
  for (let k = 0, at = 0; k < chunks.length; at += chunks[k++].length) whole.set(chunks[k], at);
  return whole;
}
