import alea from 'seedrandom/lib/alea.js';
import { Incumbent, type Start } from '../incumbent.js';
import type { CostModel, Model } from '../model/model.js';
import { OPTIMAL_GAP, type Refinement, type SolveOptions } from '../options.js';
import type { ProtocolSummary, StepName, StepSummary } from '../result/result.js';
import { perform, type Work } from '../work.js';
import type { Engine } from './engine.js';
import { stopSignal } from './stop.js';

/** A step reads the model and the best so far, offers plans and prices, and stops when told. */
export interface Step<Known extends CostModel = Model> {
  readonly name: StepName;
  isNeeded(solve: Solve<Known>): boolean;
  run(solve: Solve<Known>): Promise<void>;
}

/** What an entry point knows before the first step. */
export interface Question<Known extends CostModel = Model> {
  readonly model: Known;
  readonly options: SolveOptions;
  readonly refine: Refinement;
  readonly engine: Engine;
  /** The first guess of the addition to opening costs at which about K sites pay for themselves. */
  readonly surcharge: number;
  readonly warnings: readonly string[];
  readonly startedAt: number;
}

/** One solve under way: all that its steps share. */
export class Solve<Known extends CostModel = Model> {
  readonly model: Known;
  readonly options: SolveOptions;
  readonly refine: Refinement;
  readonly engine: Engine;
  readonly best: Incumbent;
  readonly random: () => number;
  readonly stop: AbortSignal;
  /** The protocol's step fills in these two. */
  start: Start;
  protocol: ProtocolSummary | undefined;
  warnings: string[];
  /** Of the step under way, if it runs on the engine. */
  traffic: Pick<StepSummary, 'rounds' | 'messages'> = {};
  private spent = 0;

  constructor({ model, options, refine, engine, surcharge, warnings, startedAt }: Question<Known>) {
    this.model = model;
    this.options = options;
    this.refine = refine;
    this.engine = engine;
    this.warnings = [...warnings];
    this.best = new Incumbent(model);
    this.random = alea(`${options.seed ?? 1}/search`).double;
    this.stop = stopSignal(options, startedAt, model.weights.length);
    this.start = {
      open: new Int32Array(0),
      prices: this.best.prices,
      radii: model.costs,
      surcharge,
    };
  }

  readonly isDone = (): boolean => this.best.gap <= Math.max(this.options.gap ?? 0, OPTIMAL_GAP);

  readonly onSpent = (share: number): void => {
    this.spent = Math.max(this.spent, share);
  };

  goesOn(): boolean {
    return !this.isDone() && !this.stop.aborted;
  }

  report(): void {
    this.options.onProgress?.(this.best.progress, this.spent);
  }

  /** Runs `work` to its end, or until the solve is stopped. */
  async perform(work: Work<unknown>): Promise<void> {
    await perform(work, this.stop, () => this.report());
  }
}
