import { defineProtocol, message, run } from '@roundtable/core';
import { figureOf, plot, sweep, table } from '@roundtable/lab';
import { describe, expect, test } from 'vitest';

const word = message('word');

/** Every node broadcasts in as many rounds as the instance says. */
const chatter = defineProtocol({
  name: 'chatter',
  inputs: (length: number) => () => length,
  initial: 'talking',
  states: {
    talking: {
      entry: ({ context: { node } }) => node.broadcast(word, {}),
      on: {
        round: [
          { guard: ({ context: { node } }) => node.round > node.input, target: 'done' },
          { target: 'talking', reenter: true },
        ],
      },
    },
    done: { type: 'final' },
  },
});

const rowsOf = (...points: [n: number, value: number][]) =>
  points.map(([n, value]) => ({ family: 'only', n, seed: 1, value }));
const value = (row: { value: number }): number => row.value;
const textsOf = (svg: string): string[] =>
  [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, words]) => words);

describe('a sweep', () => {
  test('tabulates the mean over the seeds of what ran', async () => {
    const rows = await sweep({
      sizes: [4, 10],
      seeds: (n) => (n === 4 ? 3 : 2),
      families: { once: () => 1, 'by seed': (_n, seed) => seed },
      measure: (instance, { n, seed }) => run(chatter, { instance, n, seed }),
    });
    expect(rows).toHaveLength(10);
    // n(n-1) messages in each of 1 round, or of 2 and 1.5 rounds in the mean.
    expect(table(figureOf(rows, { title: 'Messages', y: (row) => row.messages }))).toBe(
      [
        '| Messages | 4 | 10 |',
        '| --- | --: | --: |',
        '| once | 12.0 | 90.0 |',
        '| by seed | 24.0 | 135.0 |',
      ].join('\n'),
    );
  });

  test('names the trial that failed, and keeps the cause', async () => {
    const sweeping = sweep({
      sizes: [2],
      seeds: 5,
      families: { long: (_n, seed) => seed },
      measure: (instance, { n }) => run(chatter, { instance, n, maxRounds: 2 }),
    });
    await expect(sweeping).rejects.toThrow('on long, n = 2, seed 3');
    await expect(sweeping).rejects.toMatchObject({ cause: { code: 'round-limit' } });
  });

  test.each([
    [{ sizes: 10 }, 'sizes must list'],
    [{ sizes: [0] }, 'sizes must list'],
    [{ seeds: () => undefined }, 'is undefined at n = 2'],
    [{ families: {} }, 'families must name functions'],
    [{ seed: 3 }, 'no "seed"'],
    [{ measure: () => 3 }, 'must return an object'],
  ])('refuses %o', async (mistake, complaint) => {
    const options = { sizes: [2], families: { any: () => 0 }, measure: () => ({}), ...mistake };
    await expect(sweep(options as never)).rejects.toThrow(complaint);
  });
});

describe('a plot', () => {
  test.each([
    ['linear', false, [-7, 3, 13], /^-10 -5 0 5 10 15$/],
    ['logarithmic', true, [0.001, 0.1, 10], /^0.001 0.01 0.1 1 10$/],
  ])('sets even steps evenly on a %s axis', (_, isLogarithmic, [a, b, c], ticks) => {
    const rows = rowsOf([8, a], [16, b], [32, c]);
    const svg = plot(figureOf(rows, { title: 'T', y: value, isLogarithmic }));
    const points = svg.match(/<polyline points="([^"]*)"/)?.[1].split(' ') ?? [];
    const [[x0, y0], [x1, y1], [x2, y2]] = points.map((point) => point.split(',').map(Number));
    expect(x2 - x1).toBeCloseTo(x1 - x0, 0);
    expect(y2 - y1).toBeCloseTo(y1 - y0, 0);
    expect(y2).toBeLessThan(y0);
    expect(textsOf(svg).slice(3, -3).join(' ')).toMatch(ticks);
    expect(textsOf(svg).slice(-3)).toEqual(['8', '16', '32']);
  });

  test('keeps names as text, in the table too', () => {
    const rows = [{ family: 'a<b|c', n: 1, seed: 1, value: 0 }];
    const figure = figureOf(rows, { title: '<g> & co', y: value });
    expect(textsOf(plot(figure)).slice(0, 2)).toEqual(['&#60;g&#62; &#38; co', 'a&#60;b|c']);
    expect(table(figure)).toContain('| a\\<b\\|c | 0.0 |');
  });

  test('tells twelve series apart, with their key on the sheet', () => {
    const labels = Array.from({ length: 12 }, (_, at) => `a long name for series ${at}`);
    const y = Object.fromEntries(labels.map((label) => [label, value]));
    const svg = plot(figureOf(rowsOf([5, 1]), { title: 'T', y }));
    const keys = [...svg.matchAll(/<g class="(s\d)"><path d="M(\d+) \d+(m[^"]*)"/g)];
    expect(new Set(keys.map(([, colour, , shape]) => colour + shape)).size).toBe(12);
    for (const [, , left] of keys) expect(Number(left)).toBeLessThan(700);
  });

  test('refuses what it cannot show', () => {
    const options = { title: 'T', y: value };
    expect(() => figureOf(rowsOf([4, Number.NaN]), options)).toThrow('y = NaN from only, n = 4');
    expect(() => figureOf(rowsOf(), options)).toThrow('has no values');
    expect(() => figureOf(rowsOf([4, 1]), { title: 'T', y: 'value' as never })).toThrow('(row) =>');
    const zero = figureOf(rowsOf([4, 0]), { ...options, isLogarithmic: true });
    expect(() => plot(zero)).toThrow('Drop isLogarithmic');
  });
});
