import { type ChartState, type ChartTransition, chartOf, type Protocol } from '@roundtable/core';
import { type MermaidOptions, mermaid } from '@roundtable/lab';
import { localSearch, relaxation, rulingSets, sparseMis } from '@roundtable/protocols';

type Rewrite = (state: ChartState) => readonly ChartTransition[];

const rewritten = (state: ChartState, rewrite: Rewrite): ChartState => ({
  ...state,
  transitions: rewrite(state),
  states: state.states.map((child) => rewritten(child, rewrite)),
});

const allOf = (state: ChartState): ChartState[] => [state, ...state.states.flatMap(allOf)];

const spell = (transitions: readonly ChartTransition[]): string =>
  JSON.stringify(transitions.map((transition) => ({ ...transition, event: '' })));

/**
 * To save a microstep, a machine may repeat the tests of an eventless state instead of passing
 * through it. Those are drawn as one arrow to that state.
 */
function simplified(protocol: Protocol): ChartState {
  const chart = chartOf(protocol);
  const junctions = allOf(chart).filter(({ transitions }) => transitions[0]?.event === 'always');
  return rewritten(chart, ({ path, transitions }) => {
    for (const { path: junction, transitions: tests } of junctions) {
      const repeated = transitions.slice(-tests.length);
      if (junction === path || spell(repeated) !== spell(tests)) continue;
      const arrow = { event: repeated[0].event, targets: [junction], actions: [] };
      return [...transitions.slice(0, -tests.length), arrow];
    }
    return transitions;
  });
}

/** Any ruling set may stand in Algorithm 1, so the labels of this one's exits are left out. */
const withoutLabels: Rewrite = ({ path, transitions }) =>
  path.startsWith('rulingSet.')
    ? transitions.map(({ targets }) => ({ event: 'always', targets, actions: [] }))
    : transitions;

const fenced = (chart: ChartState, fold?: MermaidOptions['fold']): string =>
  `\`\`\`mermaid\n${mermaid(chart, { fold })}\n\`\`\``;

const childOf = (state: ChartState, name: string): ChartState | undefined =>
  state.states.find(({ key }) => key === name);

/** Every statechart as Mermaid, by the name of its place in docs/paper.md. */
export function diagrams(): Record<string, string> {
  const sets = Object.entries(rulingSets).map(([name, { onGraph }]) => {
    const chart = simplified(onGraph);
    const fold = (state: ChartState) => childOf(state, 'rebroadcast') && 'Algorithm 3';
    return [name, fenced(childOf(chart, 'rulingSet') ?? chart, fold)];
  });
  return {
    'facility-location': fenced(
      rewritten(simplified(rulingSets.luby.facilityLocation), withoutLabels),
      ({ key }) => (key === 'rulingSet' ? 'Algorithm 2' : undefined),
    ),
    'sparse-mis': fenced(simplified(sparseMis)),
    ...Object.fromEntries(sets),
    'local-search': fenced(simplified(localSearch)),
    relaxation: fenced(simplified(relaxation)),
  };
}
