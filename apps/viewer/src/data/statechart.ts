// What a picture of a statechart holds, and which of its boxes each state of a trace lights.
import type { ChartState, ChartTransition } from '@roundtable/core';

export interface Arrow {
  readonly from: ChartState;
  readonly to: ChartState;
  /** A line for each transition between the two. */
  readonly labels: string[];
}

/** Outer states before those in them. A box's index is its place here. */
export const boxesIn = (root: ChartState): ChartState[] =>
  root.states.flatMap((state) => [state, ...boxesIn(state)]);

const contains = (outer: ChartState, inner: ChartState): boolean =>
  outer === inner || outer.path === '' || inner.path.startsWith(`${outer.path}.`);

export const namedIn = (actions: readonly string[]): string =>
  actions.filter((action) => action !== '(inline)').join(', ');

/** `event [guard] / actions` */
function labelOf({ event, guard, actions }: ChartTransition): string {
  const test = guard === undefined ? '' : ` [${guard === '(inline)' ? '…' : guard}]`;
  const effects = namedIn(actions);
  return `${event === 'always' ? '' : event}${test}${effects && ` / ${effects}`}`.trim();
}

/** The outermost state that holds `state` but not `other`. */
const sideOf = (state: ChartState, other: ChartState, boxes: readonly ChartState[]): ChartState =>
  boxes.find((box) => contains(box, state) && !contains(box, other)) ?? state;

/**
 * The arrows, and as lines of text the transitions that stay within a state. An arrow joins two
 * children of one state, so the label of one that starts or ends deeper down says where.
 */
export function transitionsIn(root: ChartState): {
  arrows: Arrow[];
  loops: Map<ChartState, string[]>;
} {
  const boxes = boxesIn(root);
  const arrows: Arrow[] = [];
  const loops = new Map<ChartState, string[]>();
  for (const source of [root, ...boxes]) {
    const stays = new Set<string>();
    for (const transition of source.transitions) {
      const label = labelOf(transition);
      const targets = boxes.filter(({ path }) => transition.targets.includes(path));
      for (const target of targets.length > 0 ? targets : [source]) {
        const aimed = `${label} → ${target.key}`.trim();
        if (contains(source, target) || contains(target, source)) {
          stays.add(target === source ? `↻ ${label}` : aimed);
          continue;
        }
        const [from, to] = [sideOf(source, target, boxes), sideOf(target, source, boxes)];
        const line = [from !== source && source.key, to === target ? label : aimed]
          .filter(Boolean)
          .join(': ');
        const known = arrows.find((arrow) => arrow.from === from && arrow.to === to);
        if (known) known.labels.push(line);
        else arrows.push({ from, to, labels: [line] });
      }
    }
    loops.set(source, [...stays]);
  }
  return { arrows, loops };
}

/**
 * The boxes that a node in this state of a trace is in. After an `&`, a path goes on from the
 * parallel state that the earlier part has passed through.
 */
export function boxesOf(state: string, boxes: readonly ChartState[]): number[] {
  const active: ChartState[] = [];
  for (const part of state.split('&')) {
    const forks = active.filter(({ type }) => type === 'parallel').reverse();
    const leaf = [...forks.map(({ path }) => `${path}.${part}`), part]
      .map((wanted) => boxes.find(({ path }) => path === wanted))
      .find((box) => box && !active.includes(box));
    if (leaf) active.push(...boxes.filter((box) => contains(box, leaf)));
  }
  return boxes.flatMap((box, index) => (active.includes(box) ? [index] : []));
}
