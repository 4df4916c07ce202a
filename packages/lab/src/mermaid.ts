import { type ChartState, type ChartTransition, chartOf, type Protocol } from '@roundtable/core';
import { refuseUnknownKeys } from './known-keys.js';

export interface MermaidOptions {
  /** Draws a state as one box, with the text that it returns. `undefined` leaves the state open. */
  readonly fold?: ((state: ChartState) => string | undefined) | undefined;
}

/** Words that Mermaid does not take as the name of a state. */
const KEYWORDS = /^(state|note|class|classDef|style|scale|direction|default|click|href|root|as)$/i;

const asCode = (sign: string): number | undefined => sign.codePointAt(0);

/** Different for every path, and readable for the usual ones. */
function idOf(path: string): string {
  const id = path.replace(/[^a-z\d.]/giu, (sign) => `__${asCode(sign)}_`).replaceAll('.', '_');
  return path === '' || KEYWORDS.test(id) ? `_${id}` : id;
}

const asText = (words: string): string =>
  words.replace(/["#%&:;<>{}*_`\\\n]/g, (sign) => `#${asCode(sign)};`);

const namedIn = (actions: readonly string[]): string[] =>
  actions.filter((action) => action !== '(inline)');

/** `event [guard] / actions` */
function labelOf({ event, guard, actions, targets, reenter }: ChartTransition): string {
  const entered = reenter ? targets.map((path) => `enter ${path.split('.').at(-1)}`) : [];
  const effects = [...namedIn(actions), ...entered].join(', ');
  const test = guard === '(inline)' ? '…' : guard;
  return [event !== 'always' && event, test && `[${test}]`, effects && `/ ${effects}`]
    .filter(Boolean)
    .join(' ');
}

const parentOf = (path: string): string => path.slice(0, path.lastIndexOf('.') + 1);

const statesIn = (root: ChartState): ChartState[] =>
  root.states.flatMap((state) => [state, ...statesIn(state)]);

/** A protocol's statechart, or one state of it from `chartOf`, as a Mermaid state diagram. */
export function mermaid(subject: Protocol | ChartState, options: MermaidOptions = {}): string {
  refuseUnknownKeys('A diagram', options, ['fold']);
  const root = subject && 'machine' in subject ? chartOf(subject) : subject;
  if (!Array.isArray(root?.states)) {
    throw new TypeError('A diagram needs a protocol from defineProtocol, or a state from chartOf.');
  }
  const { fold } = options;
  const states = statesIn(root);
  const folded = states.filter((state) => fold?.(state) !== undefined);
  const boxOf = (path: string): string =>
    folded.find((state) => path.startsWith(`${state.path}.`))?.path ?? path;

  // Mermaid cannot draw an arrow to a box around its start. So unless an arrow joins two children
  // of one state, it ends at an innermost state.
  function entranceOf(path: string): string {
    const initial = [root, ...states].find((state) => state.path === path)?.initial;
    return initial === undefined ? path : entranceOf(initial);
  }

  function connect({ path, transitions }: ChartState): string[] {
    const from = boxOf(path);
    return transitions.flatMap((transition) => {
      const label = asText(labelOf(transition));
      const isBeside = (to: string): boolean => parentOf(to) === parentOf(path);
      const ends = (transition.targets.length > 0 ? transition.targets : [path]).map((to) =>
        isBeside(to) ? to : entranceOf(to),
      );
      return ends
        .map(boxOf)
        .filter((to) => from === path || to !== from)
        .map((to) => `${idOf(from)} --> ${idOf(to)}${label && ` : ${label}`}`);
    });
  }

  function declare(state: ChartState): string[] {
    const entry = fold?.(state) ?? namedIn(state.entry).join(', ');
    const exit = namedIn(state.exit).join(', ');
    const text = `${state.key}${entry && ` / ${entry}`}${exit && ` (exit / ${exit})`}`;
    const head = `state "${asText(text)}" as ${idOf(state.path)}`;
    if (folded.includes(state) || state.states.length === 0) return [head];
    return [`${head} {`, ...indented(inside(state)), '}'];
  }

  function inside({ states: children, initial }: ChartState): string[] {
    const ends = children.filter(({ type }) => type === 'final');
    return [
      ...children.flatMap(declare),
      // Parallel regions all start together.
      ...(initial === undefined ? children.map(({ path }) => path) : [initial]).map(
        (path) => `[*] --> ${idOf(path)}`,
      ),
      ...ends.map(({ path }) => `${idOf(path)} --> [*]`),
    ];
  }

  const anyState = root.transitions.length > 0 ? [`state "any state" as ${idOf(root.path)}`] : [];
  const arrows = new Set([root, ...states].flatMap(connect));
  return ['stateDiagram-v2', ...indented([...inside(root), ...anyState, ...arrows])].join('\n');
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
