import { defineProtocol, type Notes, type Protocol, run, type Trace } from '@roundtable/core';
import type { Graph } from '@roundtable/metrics';
import type { RulingSet } from '../../src/index.js';
import { range, ranksOf } from './graphs.js';

const DRAWS = 24;

const drawing: Protocol<void, number[]> = defineProtocol({
  name: 'drawing',
  initial: 'done',
  states: { done: { type: 'final' } },
  output: ({ context: { node } }) => range(DRAWS).map(() => node.random()),
});

/** Takes the next number of a vertex's own stream. */
export type Draw = (vertex: number) => number;

/** The numbers that the nodes draw under a seed, so that a sequential version can draw the same. */
export async function drawsOf(n: number, seed: number): Promise<Draw> {
  const { outputs } = await run(drawing, { n, seed });
  return (vertex) => {
    const next = outputs[vertex].shift();
    if (next === undefined) throw new Error(`Vertex ${vertex} needs more than ${DRAWS} numbers.`);
    return next;
  };
}

/** One call of Algorithm 3 by Algorithm 4. */
export interface Step {
  stage: Notes[string];
  phase: Notes[string];
  iteration: Notes[string];
  edges: number;
}

export interface Observed {
  outputs: readonly boolean[];
  chosen: number[];
  rounds: number;
  trace: Trace;
  steps: Step[];
  /** The steps inside the innermost loop. */
  iterations: Step[];
}

export async function observe(set: RulingSet, graph: Graph, seed = 1): Promise<Observed> {
  const result = await run(set.onGraph, { instance: graph, seed, trace: true });
  const { outputs, rounds } = result;
  const trace = result.trace as Trace;
  const steps: Step[] = [];
  for (const { notes } of trace.rounds) {
    const { stage, phase, iteration, gatheredEdges } = notes;
    if (iteration !== undefined) steps.push({ stage, phase, iteration, edges: 0 });
    const latest = steps.at(-1);
    if (latest && gatheredEdges !== undefined) latest.edges = Number(gatheredEdges);
  }
  const iterations = steps.filter(({ iteration }) => iteration !== '-');
  return { outputs, chosen: ranksOf(outputs), rounds, trace, steps, iterations };
}

/** The nodes that are still in the ruling set's own states after a round's step. */
export function liveIn(trace: Trace, round: number): Set<number> {
  const live = new Set<number>();
  for (const { changes } of trace.rounds.slice(0, round)) {
    for (let at = 0; at < changes.length; at += 2) {
      if (trace.states[changes[at + 1]].startsWith('rulingSet')) live.add(changes[at]);
      else live.delete(changes[at]);
    }
  }
  return live;
}
