// HiGHS blocks while it solves. On a thread of its own it can be stopped at any moment.
import { parentPort, workerData } from 'node:worker_threads';
import type { Highs, ModelData } from 'highs';

export interface HighsTask {
  readonly data: ModelData;
  readonly start: Float64Array | undefined;
  /** How many of the columns to report. */
  readonly reported: number;
  /** Whether capacities or rules call for the tightest tolerance. */
  readonly isStrict: boolean;
  readonly absoluteGap: number;
}

/** A better plan, as the values of its columns, or a better bound: Infinity if there is no plan. */
export type HighsNews = { readonly columns: Float64Array } | { readonly bound: number };

const { data, start, reported, isStrict, absoluteGap }: HighsTask = workerData;
const tell = (news: HighsNews): void => parentPort?.postMessage(news);

// The package declares CommonJS types for its ES module, whose default export is the loader.
const load = (await import('highs')).default as unknown as () => Promise<Highs>;
const highs = await load();
const { callbackType, modelStatus } = highs.constants;

highs.withModel(data, (model) => {
  model.options.set({ output_flag: false, mip_rel_gap: 0, mip_abs_gap: absoluteGap });
  if (isStrict) model.options.set({ mip_feasibility_tolerance: 1e-9 });
  if (start) model.setSolution({ colValue: start });
  let bound = -Infinity;
  const { modelStatus: status } = model.run({
    [callbackType.mipImprovingSolution]({ data: { mip_solution } }) {
      if (mip_solution) tell({ columns: mip_solution.slice(0, reported) });
    },
    [callbackType.mipInterrupt]({ data: { mip_dual_bound = -Infinity } }) {
      if (!(mip_dual_bound > bound && mip_dual_bound < Infinity)) return;
      bound = mip_dual_bound;
      tell({ bound });
    },
  });
  if (status === modelStatus.infeasible && !start) return tell({ bound: Infinity });
  if (status !== modelStatus.optimal) throw new Error(`it ended with status ${status}`);
  tell({ columns: model.getSolution().colValue.slice(0, reported) });
  tell({ bound: model.getObjectiveValue() });
});
