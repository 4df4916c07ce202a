import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RunError } from '../src/model/run-error.js';
import { message } from '../src/protocol/message.js';
import { Barrier, channelOf } from '../src/wire/barrier.js';
import { decodeSections, encodeSections, type Section } from '../src/wire/exchange.js';
import { decodeFrame, encodeFrame, type Frame } from '../src/wire/frame.js';
import { decodeFailure, decodeReport, encodeFailure } from '../src/wire/report.js';
import { decodeTick, encodeTicks } from '../src/wire/tick.js';
import { decodeValue, encodeValue } from '../src/wire/values.js';

const RUNS = { seed: 1, numRuns: 500 };
const RULES = { senders: [10, 20], recipients: [0, 10], bandwidth: 4 } as const;

const frames: fc.Arbitrary<Frame> = fc.record({
  type: fc.constantFrom('tick', 'mail', 'report', 'working', 'failure', 'broadcast'),
  from: fc.nat(),
  round: fc.nat(),
  payload: fc.uint8Array(),
});

const sections: fc.Arbitrary<Section[]> = fc.array(
  fc
    .record({
      fields: fc.subarray(['a', 'b', 'größe', 'd']),
      senders: fc.subarray([10, 11, 12, 15, 19]),
      isMail: fc.boolean(),
      word: fc.double(),
    })
    .map(({ fields, senders, isMail, word }) => ({
      kind: message('kind', fields),
      from: Int32Array.from(senders),
      to: isMail ? Int32Array.from(senders, (sender) => 19 - sender) : undefined,
      words: fields.map((_, at) => Float64Array.from(senders, (sender) => word * sender + at)),
    })),
  { maxLength: 4 },
);

const tallies = fc.array(fc.tuple(fc.string(), fc.nat())).map((pairs) => new Map(pairs));
const reports = fc
  .record({
    hasBroadcast: fc.boolean(),
    mailedTo: fc.array(fc.nat()),
    awake: fc.nat(),
    active: fc.nat(),
    witness: fc.record({ node: fc.nat(), state: fc.string() }),
    stalled: fc.boolean(),
    words: fc.nat(),
    traffic: tallies,
    notes: fc.constant({ stage: 1 }),
    states: fc.record({
      population: tallies,
      moved: fc.array(fc.nat()),
      movedTo: fc.array(fc.string()),
    }),
    outputs: fc.array(fc.oneof(fc.double(), fc.int32Array())),
  })
  .map((report) => structuredClone(report));

const failures = fc
  .record({ text: fc.string(), node: fc.nat(), round: fc.nat(), state: fc.string() })
  .map(
    ({ text, ...place }) => new RunError('node', text, { ...place, cause: new RangeError(text) }),
  );

/** The same bytes at an odd address, as a socket's buffer may hold them. */
const misaligned = (bytes: Uint8Array): Uint8Array => Uint8Array.of(0, ...bytes).subarray(1);

/** Sound encodings with bytes overwritten or cut off, which get further than noise does. */
function damaged(sound: fc.Arbitrary<Uint8Array>): fc.Arbitrary<Uint8Array> {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const overwritten = fc.tuple(sound, edits).map(([bytes, changes]) => {
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    return bytes;
  });
  const cut = fc.tuple(sound, fc.nat()).map(([bytes, at]) => bytes.slice(0, at % bytes.length));
  return fc.oneof(overwritten, cut, fc.uint8Array({ maxLength: 200, size: 'max' }));
}

describe('what is encoded is decoded', () => {
  test('frames', () => {
    const property = fc.property(frames, (frame) => {
      expect(decodeFrame(misaligned(encodeFrame(frame)))).toMatchObject(frame);
    });
    fc.assert(property, RUNS);
  });

  test('sections', () => {
    const property = fc.property(sections, (sent) => {
      expect(decodeSections(misaligned(encodeSections(sent)), RULES)).toEqual(sent);
    });
    fc.assert(property, RUNS);
  });

  test.for<[string, (sender: number) => number, number]>([
    ['doubles', (sender) => sender / 7, 8],
    ['singles', (sender) => Math.fround(sender / 7), 4],
    ['whole numbers', (sender) => 2 ** 31 - 1 - sender, 4],
    ['whole numbers, one of them too large', (sender) => 2 ** 31 - sender, 8],
    ['zeros of both signs', (sender) => (sender % 2 ? 0 : -0), 4],
    ['a constant', () => Number.NaN, 0],
  ])('a column of %s, in the fewest bytes', ([, wordOf, bytes]) => {
    const from = Int32Array.from({ length: 1000 }, (_, at) => at + (at >> 1));
    const sent = [{ kind: message('one', ['x']), from, words: [Float64Array.from(from, wordOf)] }];
    const payload = encodeSections(sent);
    expect(decodeSections(payload, { ...RULES, senders: [0, 1500] })).toEqual(sent);
    expect(Math.floor(payload.length / 1000)).toBe(bytes);
  });

  test('ticks, which tell each host whose frames are due', () => {
    const dispatches = [
      { hasBroadcast: true, mailedTo: [2] },
      { hasBroadcast: false, mailedTo: [] },
      { hasBroadcast: false, mailedTo: [1] },
    ];
    const ticks = encodeTicks('stop', [0, 1, 2], dispatches).map((payload) =>
      decodeTick({ type: 'tick', from: 3, round: 2, payload: misaligned(payload) }),
    );
    const heard = channelOf({ type: 'broadcast', from: 0 });
    const mailOf = (from: number) => channelOf({ type: 'mail', from });
    expect(ticks.map(({ due }) => due)).toEqual([[], [heard, mailOf(2)], [heard, mailOf(0)]]);
    expect(ticks[0].order).toBe('stop');
  });

  test('reports', () => {
    const property = fc.property(reports, (report) => {
      expect(decodeReport(misaligned(encodeValue(report)))).toEqual(report);
    });
    fc.assert(property, RUNS);
  });

  test('failures', () => {
    const property = fc.property(failures, (failure) => {
      const { code, message, node, round, state } = failure;
      const cause = { name: 'RangeError', message };
      expect(decodeFailure(encodeFailure(failure))).toMatchObject({
        code,
        message,
        node,
        round,
        state,
        cause,
      });
    });
    fc.assert(property, RUNS);
  });

  test('values, and a view without the rest of its buffer', () => {
    const view = new Float64Array(100_000).fill(7).subarray(5, 8);
    const value = {
      view,
      again: view,
      odd: [Infinity, -0, undefined, 1n],
      set: new Set([Int8Array.of(-1)]),
    };
    expect(decodeValue(encodeValue(value))).toEqual(value);
    expect(encodeValue(value).length).toBeLessThan(300);
  });

  test('long lists of records, whether or not they are all alike', () => {
    const alike = Array.from({ length: 100 }, (_, at) => ({
      x: [-0, NaN, at / 7][at % 3],
      on: at > 9,
    }));
    expect(decodeValue(encodeValue(alike))).toStrictEqual(alike);
    expect(encodeValue(alike).length).toBeLessThan(100 * 2 * 8 + 200);
    const strangers = [
      { x: 1 },
      { x: 1, on: 1 },
      { x: 1, on: true, y: 2 },
      { on: true, x: 1 },
      null,
    ];
    for (const stranger of strangers) {
      const mixed = [...alike, stranger];
      expect(decodeValue(encodeValue(mixed))).toStrictEqual(mixed);
    }
  });
});

describe('damaged bytes give a value or a frame error, and nothing else', () => {
  const anything = fc.anything({
    withMap: true,
    key: fc.constantFrom('node', 'state', 'name', 'moved'),
  });
  /** Well-formed values in which one field holds something else. */
  const misshapen = (sound: fc.Arbitrary<Uint8Array>): fc.Arbitrary<Uint8Array> =>
    fc.tuple(sound, fc.nat(), anything).map(([bytes, at, stranger]) => {
      const value = Object(decodeValue(bytes));
      const keys = Object.keys(value);
      return encodeValue({ ...value, [keys[at % keys.length]]: stranger });
    });

  test.for<[string, fc.Arbitrary<Uint8Array>, (bytes: Uint8Array) => unknown]>([
    ['frames', damaged(frames.map(encodeFrame)), decodeFrame],
    ['sections', damaged(sections.map(encodeSections)), (bytes) => decodeSections(bytes, RULES)],
    ['reports', damaged(reports.map(encodeValue)), decodeReport],
    ['misshapen reports', misshapen(reports.map(encodeValue)), decodeReport],
    ['failures', damaged(failures.map(encodeFailure)), decodeFailure],
    ['misshapen failures', misshapen(failures.map(encodeFailure)), decodeFailure],
  ])('%s', ([, inputs, decode]) => {
    let refused = 0;
    const property = fc.property(inputs, (bytes) => {
      try {
        decode(bytes);
      } catch (error) {
        expect(error).toMatchObject({ name: 'RunError', code: 'frame' });
        refused++;
      }
    });
    fc.assert(property, { ...RUNS, numRuns: 1000 });
    expect(refused).toBeGreaterThan(300);
    expect(refused).toBeLessThan(1000);
  });
});

test.for<[string, Partial<Section>]>([
  ['sender 9 is out of order or belongs to another host', { from: Int32Array.of(9) }],
  ['sender 11 is out of order', { from: Int32Array.of(11, 11) }],
  ['recipient 10 belongs to another host', { to: Int32Array.of(10) }],
  ['more than 4 words', { kind: message('wide', [...'abcde']), from: new Int32Array(0) }],
])('a section is refused: %s', ([complaint, flaw]) => {
  const section = { kind: message('ping'), from: Int32Array.of(10), words: [], ...flaw };
  expect(() => decodeSections(encodeSections([section]), RULES)).toThrow(complaint);
});

const arriving = (frame: Partial<Frame>) =>
  decodeFrame(
    encodeFrame({ type: 'mail', from: 0, round: 1, payload: new Uint8Array(0), ...frame }),
  );

test('a barrier drops a repeated frame, and refuses one that differs in any byte', () => {
  const property = fc.property(fc.uint8Array({ minLength: 1 }), fc.nat(), (payload, at) => {
    const barrier = new Barrier(() => [0]);
    const admit = () => barrier.admit(arriving({ payload })).length;
    expect([admit(), admit()]).toEqual([1, 0]);
    payload[at % payload.length] ^= 1;
    expect(admit).toThrow('two different frames for round 1');
  });
  fc.assert(property, RUNS);
});

test('a barrier refuses a frame that nobody announced, before its round opens or after', () => {
  const [due, stray] = [arriving({}), arriving({ type: 'broadcast' })];
  for (const [first, second] of [
    [due, stray],
    [stray, due],
  ]) {
    const barrier = new Barrier(() => [channelOf(due)]);
    barrier.admit(first);
    expect(() => barrier.admit(second)).toThrow(
      'no broadcast frame is due from party 0 in round 1',
    );
  }
});
