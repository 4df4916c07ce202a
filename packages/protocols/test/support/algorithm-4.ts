// Algorithm 4 as one sequential program, line by line from the paper.
import type { Graph } from '@roundtable/metrics';
import { neighboursIn, range } from './graphs.js';
import type { Draw, Step } from './observe.js';

export const t = (k: number): number => (k === 0 ? 1 : Math.exp(Math.sqrt(t(k - 1))));

export function greedy(graph: Graph, order: Iterable<number>): number[] {
  const chosen = new Set<number>();
  for (const v of order) if (neighboursIn(graph, v, chosen).length === 0) chosen.add(v);
  return [...chosen].sort((a, b) => a - b);
}

/** C′ as it shrinks, and T as it grows. */
export class Peeling {
  readonly live: Set<number>;
  private readonly winners = new Set<number>();

  constructor(private readonly graph: Graph) {
    this.live = new Set(range(graph.n));
  }

  get chosen(): number[] {
    return [...this.winners].sort((a, b) => a - b);
  }

  ofDegree(d: number): Set<number> {
    return new Set([...this.live].filter((v) => this.degree(v) >= d));
  }

  degree(v: number): number {
    return neighboursIn(this.graph, v, this.live).length;
  }

  edgesOn(members: Iterable<number>): number {
    const set = new Set(members);
    return [...set].reduce((sum, v) => sum + neighboursIn(this.graph, v, set).length, 0) / 2;
  }

  /** Adds an MIS of M to T, and removes M ∪ N(M). */
  peel(members: readonly number[]): void {
    for (const winner of greedy(this.graph, members)) this.winners.add(winner);
    const around = members.flatMap((v) => neighboursIn(this.graph, v, this.live));
    for (const v of [...members, ...around]) this.live.delete(v);
  }
}

/** With `samplesRemoved`, line 9 is read literally: it samples all of P. */
export function algorithm4(
  graph: Graph,
  draw: Draw,
  { samplesRemoved = false } = {},
): { chosen: number[]; steps: Step[] } {
  const { n } = graph;
  const rest = new Peeling(graph);
  const steps: Step[] = [];
  const gather = (members: number[], where: Omit<Step, 'edges'>): void => {
    if (rest.live.size > 0) steps.push({ ...where, edges: rest.edgesOn(members) });
    rest.peel(members);
  };

  for (let stage = 1, d = Math.sqrt(n); d > 10; stage++, d = Math.sqrt(d)) {
    let [phase, q, isLast, S] = [0, 1 / d, false, rest.ofDegree(d)];
    for (;;) {
      const bound = n / (isLast ? Math.exp(Math.sqrt(d)) : t(phase + 1));
      for (let iteration = 1; S.size > bound; iteration++) {
        const pool = samplesRemoved ? range(n) : [...rest.live];
        const members = pool.filter((v) => draw(v) < (S.has(v) ? q : 1 / Math.sqrt(d)));
        gather(members, { stage, phase, iteration });
        S = rest.ofDegree(d);
      }
      if (isLast) break;
      q = Math.sqrt(t(++phase)) / d;
      if (q > 1 / Math.sqrt(d)) [q, isLast] = [1 / Math.sqrt(d), true];
    }
    if (S.size > 0) gather([...S], { stage, phase: 'sweep', iteration: '-' });
  }
  gather([...rest.live], { stage: 'remainder', phase: '-', iteration: '-' });
  return { chosen: rest.chosen, steps };
}
