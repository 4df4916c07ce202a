// The solver's runs on the engine.
import { type Protocol, type RunResult, type RunSettings, run } from '@roundtable/core';
import type { Model } from '../model/model.js';
import { surcharged } from '../model/site-terms.js';
import type { SolveOptions } from '../options.js';
import { transportFor } from './heap.js';

/** Runs a protocol on the problem, with `surcharge` on every opening cost and `extra` in its instance. */
export type Engine = <Output>(
  protocol: Protocol<never, Output>,
  request: { readonly surcharge?: number; readonly extra?: object },
  settings: RunSettings,
) => Promise<RunResult<Output>>;

/** `instanceFor` gives either a whole instance, or terms that each host applies to its own rows. */
export function engineFor(
  instanceFor: (surcharge: number) => object,
  n: number | undefined,
  { transport, seed, deadline, audit }: SolveOptions,
): Engine {
  return (protocol, { surcharge = 0, extra }, settings) =>
    run({ ...protocol, size: undefined } as Protocol<object, never>, {
      instance: { ...instanceFor(surcharge), ...extra },
      n,
      // Gathering a complete graph takes n/2 rounds, and no protocol here can loop for ever.
      maxRounds: Infinity,
      ...{ transport, seed, deadline, audit },
      ...settings,
    });
}

export function engineOn(model: Model, options: SolveOptions): Engine {
  const { distances, weights: demands, kept, maxDistance, space } = model;
  return engineFor(
    (surcharge) => ({ distances, demands, costs: surcharged(model, surcharge), kept, maxDistance }),
    space.n,
    { ...options, transport: transportFor(space.n, options) },
  );
}
