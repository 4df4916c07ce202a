import { RunError } from '@roundtable/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Assembler, splitFrame } from '../src/stream/chunks.js';

const RUNS = { seed: 1, numRuns: 500 };
const frames = fc.uint8Array({ maxLength: 300, size: 'max' });
const partBytes = fc.integer({ min: 1, max: 100 });

function assemble(chunks: readonly Uint8Array[]): Uint8Array[] {
  const assembler = new Assembler();
  return chunks.flatMap((chunk) => assembler.add(chunk) ?? []);
}

const chunksOf = (frame: Uint8Array, size: number): Uint8Array[] =>
  splitFrame(frame, size).map(({ bytes }) => bytes);

test('frames come whole out of chunks that are interleaved, shuffled and repeated', () => {
  const property = fc.property(fc.array(frames), partBytes, fc.gen(), (sent, size, draw) => {
    const chunks = sent.flatMap((frame) => chunksOf(frame, size));
    const all = [...chunks, ...draw(fc.subarray<Uint8Array>, chunks)];
    const arrived = assemble(draw(fc.shuffledSubarray<Uint8Array>, all, { minLength: all.length }));
    expect(new Set(arrived.map(String))).toEqual(new Set(sent.map(String)));
  });
  fc.assert(property, { ...RUNS, numRuns: 100 });
});

test('a damaged chunk gives a frame error or no frame, never a wrong one', () => {
  let refused = 0;
  const flip = fc.integer({ min: 1, max: 255 });
  const property = fc.property(
    frames,
    partBytes,
    fc.nat(),
    fc.nat(),
    flip,
    (frame, size, which, at, bits) => {
      const chunks = chunksOf(frame, size);
      const victim = chunks[which % chunks.length];
      victim[at % victim.length] ^= bits;
      try {
        for (const arrived of assemble(chunks)) expect(arrived).toEqual(frame);
      } catch (error) {
        if (!(error instanceof RunError)) throw error;
        expect(error.code).toBe('frame');
        refused++;
      }
    },
  );
  fc.assert(property, RUNS);
  expect(refused).toBeGreaterThan(100);
});

test('noise is refused', () => {
  const property = fc.property(frames, (noise) => {
    expect(() => assemble([noise.fill(255, 36, 40)])).toThrow(RunError);
  });
  fc.assert(property, RUNS);
});

test('a frame above 1 GiB is refused by its sender', () => {
  expect(() => splitFrame(new Uint8Array(2 ** 30 + 1), 1000)).toThrow('is oversized');
});
