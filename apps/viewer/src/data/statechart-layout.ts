// Places the boxes and arrows of a statechart. Each state's inside is laid out on its own, and is
// then one box in the state around it: that keeps deep charts small, and lets arrows end at any box.
import { Graph, layout } from '@dagrejs/dagre';
import type { ChartState } from '@roundtable/core';
import type { Arrow } from './statechart.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Route {
  readonly arrow: Arrow;
  readonly points: readonly Point[];
  /** The centre of the label. */
  readonly middle: Point;
}

/** Positions are those of top left corners, from that of the state around them. */
export interface Placed extends Point, Size {
  readonly state: ChartState;
  readonly inside: readonly Placed[];
  readonly routes: readonly Route[];
}

export interface Measures {
  /** Of a state's own text. */
  ofState(state: ChartState): Size;
  ofLabel(arrow: Arrow): Size;
}

const PAGE_WIDTH = 1_120;
const MARGIN = 14;

/** Every arrow must join two children of one state. */
export function place(state: ChartState, arrows: readonly Arrow[], measures: Measures): Placed {
  const head = measures.ofState(state);
  if (state.states.length === 0) return { state, x: 0, y: 0, ...head, inside: [], routes: [] };
  const children = state.states.map((child) => place(child, arrows, measures));
  const own = arrows.filter(({ from }) => state.states.includes(from));
  const keyOf = (child: ChartState): string => `state${state.states.indexOf(child)}`;

  function along(rankdir: 'LR' | 'TB'): Placed {
    const graph = new Graph();
    graph.setGraph({ rankdir, nodesep: 16, edgesep: 10, ranksep: 30, marginx: MARGIN, marginy: 8 });
    for (const { state, width, height } of children) graph.setNode(keyOf(state), { width, height });
    for (const arrow of own) {
      graph.setEdge(keyOf(arrow.from), keyOf(arrow.to), {
        ...measures.ofLabel(arrow),
        labelpos: 'c',
      });
    }
    layout(graph);
    const lowered = ({ x, y }: Point): Point => ({ x, y: y + head.height });
    const { width, height } = graph.graph();
    return {
      state,
      x: 0,
      y: 0,
      width: Math.max(width, head.width),
      height: height + head.height,
      inside: children.map((child) => {
        const { x, y } = lowered(graph.node(keyOf(child.state)));
        return { ...child, x: x - child.width / 2, y: y - child.height / 2 };
      }),
      routes: own.map((arrow) => {
        const { points, ...label } = graph.edge(keyOf(arrow.from), keyOf(arrow.to));
        return { arrow, points: points.map(lowered), middle: lowered(label) };
      }),
    };
  }

  // Across reads best, unless it takes more than a page's width and downwards saves much of it.
  const across = along('LR');
  if (across.width <= (state.path ? 0.6 : 1.25) * PAGE_WIDTH) return across;
  const down = along('TB');
  return down.width < 0.8 * across.width ? down : across;
}
