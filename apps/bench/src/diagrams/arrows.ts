import type { AnyStateNode, AnyTransitionDefinition } from 'xstate';

export interface Arrow {
  readonly to: AnyStateNode;
  /** Empty for an eventless transition. */
  readonly event: string;
  /** `[guard] / actions` */
  readonly rule: string;
}

/** XState's `assign` is a function too, and carries the one it was given. */
export function nameOf(action: unknown): string {
  const { assignment = action } = action as { assignment?: unknown };
  if (typeof assignment === 'function') return assignment.name;
  return Object.entries(assignment as object)
    .map(([variable, value]) => `${variable} = ${value}`)
    .join(', ');
}

export const statesIn = (root: AnyStateNode): AnyStateNode[] =>
  Object.values(root.states).flatMap((state) => [state, ...statesIn(state)]);

/** Mermaid cannot draw an arrow to a box around its start, so arrows end at innermost states. */
const entranceOf = (state: AnyStateNode): AnyStateNode =>
  state.type === 'compound' ? entranceOf(state.initial.target[0]) : state;

function arrowOf(transition: AnyTransitionDefinition): Arrow {
  const { source, target: [target] = [source], eventType, guard, actions, reenter } = transition;
  const effects = [...actions.map(nameOf), ...(reenter ? [`enter ${target.key}`] : [])].join(', ');
  const rule = [guard && `[${nameOf(guard)}]`, effects && `/ ${effects}`].filter(Boolean).join(' ');
  return { to: entranceOf(target), event: eventType, rule };
}

const ownArrows = (state: AnyStateNode): Arrow[] =>
  [...(state.always ?? []), ...(state.transitions.get('round') ?? [])].map(arrowOf);

const spell = (arrows: readonly Arrow[]): string =>
  arrows.map(({ to, rule }) => `${to.id} ${rule}`).join();

/**
 * The transitions of a state. To save a microstep, a machine may repeat the tests of an eventless
 * state instead of passing through it. Those are drawn as one arrow to that state.
 */
export function arrowsFrom(state: AnyStateNode): Arrow[] {
  const arrows = ownArrows(state);
  for (const junction of statesIn(state.machine.root)) {
    if (junction === state || !junction.always) continue;
    const tests = ownArrows(junction);
    const repeated = arrows.slice(-tests.length);
    if (spell(repeated) !== spell(tests)) continue;
    return [
      ...arrows.slice(0, -tests.length),
      { to: junction, event: repeated[0].event, rule: '' },
    ];
  }
  return arrows;
}
