import type { AnyStateNode } from 'xstate';
import { arrowsFrom, nameOf, statesIn } from './arrows.js';

export interface DiagramOptions {
  /** A state that another diagram opens up is drawn as one box, with this text. */
  readonly foldedAs?: (state: AnyStateNode) => string | undefined;
  /** Any chart may stand in the folded state, so the labels of this one's exits are left out. */
  readonly isGeneric?: boolean;
}

const idOf = ({ path }: AnyStateNode): string => path.join('_');

/** The states inside `root`, and the transitions that start in them, as a Mermaid state diagram. */
export function mermaid(root: AnyStateNode, { foldedAs, isGeneric }: DiagramOptions = {}): string {
  function boxOf(state: AnyStateNode): AnyStateNode {
    if (state === root || !state.parent) return state;
    const outer = boxOf(state.parent);
    return foldedAs?.(outer) ? outer : state;
  }

  function connect(state: AnyStateNode): string[] {
    const from = boxOf(state);
    return arrowsFrom(state).flatMap(({ to, event, rule }) => {
      const isFolded = from !== state;
      if (isFolded && boxOf(to) === from) return [];
      const label = isFolded && isGeneric ? '' : `${event} ${rule}`.trim();
      return `  ${idOf(from)} --> ${idOf(boxOf(to))}${label && ` : ${label}`}`;
    });
  }

  function declare(state: AnyStateNode): string[] {
    const folded = foldedAs?.(state);
    const entry = folded ?? state.entry.map(nameOf).join(', ');
    const head = `state "${state.key}${entry && ` / ${entry}`}" as ${idOf(state)}`;
    if (folded || state.type !== 'compound') return [head];
    return [`${head} {`, ...inside(state), '}'];
  }

  function inside(state: AnyStateNode): string[] {
    const children = Object.values(state.states);
    const lines = [
      ...children.flatMap(declare),
      `[*] --> ${idOf(state.initial.target[0])}`,
      ...children.filter(({ type }) => type === 'final').map((end) => `${idOf(end)} --> [*]`),
    ];
    return lines.map((written) => `  ${written}`);
  }

  const arrows = new Set(statesIn(root).flatMap(connect));
  return ['```mermaid', 'stateDiagram-v2', ...inside(root), ...arrows, '```'].join('\n');
}
