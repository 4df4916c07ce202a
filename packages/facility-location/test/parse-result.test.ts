import { solve } from '@roundtable/facility-location';
import { parseResult } from '@roundtable/facility-location/verify';
import { InputError } from '@roundtable/metrics';
import { describe, expect, it } from 'vitest';
import { line } from './support/problems.js';

const result = await solve(line, { openingCost: 5 });
const saved = (changes: object) => JSON.stringify({ ...result, ...changes });

describe('parseResult', () => {
  it('keeps keys that it does not know, at any depth', () => {
    const changes = { note: 'March', certificate: { ...result.certificate, signedBy: 'Ada' } };
    expect(parseResult(saved(changes))).toEqual({ ...result, ...changes });
  });

  it('reads past a byte-order mark', () => {
    expect(parseResult(`\uFEFF${saved({})}`)).toEqual(result);
  });

  it.each([
    ['is not JSON', saved({}).slice(0, 50)],
    ['is not JSON', ''],
    ['has no "format"', 'null'],
    ['has no "format"', '[]'],
    ['has format 3, and this release reads formats 1 and 2', saved({ format: 3 })],
    ['damaged at cost: expected number, received string', saved({ cost: '13' })],
    ['damaged at certificate:', saved({ certificate: undefined })],
    ['damaged at status:', saved({ status: 'best' })],
    ['damaged at assignments[0].site:', saved({ assignments: [{ client: 'a', distance: 0 }] })],
  ])('says that a file %s', (sentence, json) => {
    expect(() => parseResult(json)).toThrow(InputError);
    expect(() => parseResult(json)).toThrow(sentence);
  });
});
