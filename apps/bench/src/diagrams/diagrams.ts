import { localSearch, rulingSets, sparseMis } from '@roundtable/protocols';
import type { AnyStateNode } from 'xstate';
import { mermaid } from './mermaid.js';

const foldGathers = (state: AnyStateNode): string | undefined =>
  'rebroadcast' in state.states ? 'Algorithm 3' : undefined;

const foldRulingSet = ({ key }: AnyStateNode): string | undefined =>
  key === 'rulingSet' ? 'Algorithm 2' : undefined;

/** Every statechart as Mermaid, by the name of its place in docs/paper.md. */
export function diagrams(): Record<string, string> {
  const sets = Object.entries(rulingSets).map(([name, { onGraph }]) => [
    name,
    mermaid(onGraph.machine.root.states.rulingSet, { foldedAs: foldGathers }),
  ]);
  return {
    'facility-location': mermaid(rulingSets.luby.facilityLocation.machine.root, {
      foldedAs: foldRulingSet,
      isGeneric: true,
    }),
    'sparse-mis': mermaid(sparseMis.machine.root),
    ...Object.fromEntries(sets),
    'local-search': mermaid(localSearch.machine.root),
  };
}
