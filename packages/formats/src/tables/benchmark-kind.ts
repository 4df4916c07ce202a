import { limits } from '@roundtable/metrics';
import type { Layout } from '../reading.js';

const BENCHMARKS = ['tsplib', 'ufllib', 'cap', 'pmed'] as const;
/** The formats that are streams of numbers, and so no tables. */
export type Benchmark = (typeof BENCHMARKS)[number];

const SAMPLE_LENGTH = 1 << 16;

export function isBenchmark(layout: Layout): layout is Benchmark {
  return BENCHMARKS.some((benchmark) => benchmark === layout);
}

export function recogniseBenchmark(text: string): Benchmark | undefined {
  const sample = text.slice(0, SAMPLE_LENGTH).trimStart();
  if (/^FILE *:.*\n\s*\d+[ \t]+\d+\s/i.test(sample)) return 'ufllib';
  if (/^[ \t]*(EDGE_WEIGHT_TYPE *[: ]|NODE_COORD_SECTION|DIMENSION *: *\d+ *$)/im.test(sample)) {
    return 'tsplib';
  }
  if (!/^[1-9]\d*([ \t]+\d+){1,2}[ \t]*(\n|$)/.test(sample)) return undefined;

  // Two or three whole numbers are a header of counts, or the first row of a narrow matrix.
  const isWhole = text.length <= SAMPLE_LENGTH;
  const lines = sample.split('\n').filter((line) => line.trim() !== '');
  if (!isWhole && lines.length > 2) lines.pop();
  const [header, ...rows] = lines.map((line) => line.trim().split(/\s+/).map(Number));
  const tabs = lines.map((line) => line.split('\t').length);
  const isRectangle =
    rows.every((row) => row.length === header.length) ||
    tabs.every((count) => count === header.length);
  if (header.length === 2) {
    const isTooLarge = header[0] * header[1] > limits.cells && tabs[0] === 1;
    return !isRectangle || isTooLarge ? 'cap' : undefined;
  }

  const [vertices, edges, open] = header;
  if (!isRectangle && open === 0) return 'ufllib';
  if (open > vertices) return undefined;
  const isVertex = (end: number): boolean => Number.isInteger(end) && end >= 1 && end <= vertices;
  const edgeRows = rows.filter(([u, v]) => isVertex(u) && isVertex(v)).length;
  const fitsHeader = rows.length === edges && edgeRows * 2 > edges;
  // A file that is cut short, or claims too much, should be reported as the graph it is.
  const isPlausible = (edges >= vertices - 1 || vertices > limits.points) && tabs[0] === 1;
  return fitsHeader || (isPlausible && edgeRows === rows.length) ? 'pmed' : undefined;
}
