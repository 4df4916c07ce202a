import { refuseUnknownKeys } from './known-keys.js';

/** Where in a sweep a measurement was taken. */
export interface Trial<Family extends string = string> {
  readonly family: Family;
  readonly n: number;
  readonly seed: number;
}

export interface SweepOptions<Family extends string, Instance, Measured> {
  readonly sizes: readonly number[];
  /** Seeds 1 up to this count run at each size. It may depend on the size. Default 1. */
  readonly seeds?: number | ((n: number) => number) | undefined;
  /** By name, what makes an instance of each family. */
  readonly families: Readonly<Record<Family, (n: number, seed: number) => Instance>>;
  /** What to keep of one instance. A list gives several rows, such as one for each protocol. */
  measure(
    instance: Instance,
    trial: Trial<Family>,
  ): Measured | Measured[] | Promise<Measured | Measured[]>;
}

const OPTIONS = ['sizes', 'seeds', 'families', 'measure'];

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 1;

function trialsOf<Family extends string>(
  options: SweepOptions<Family, unknown, unknown>,
): Trial<Family>[] {
  const { sizes, seeds = 1, families } = options;
  if (!Array.isArray(sizes) || sizes.length === 0 || !sizes.every(isCount)) {
    throw new TypeError(`sizes must list whole numbers from 1 up, as in [10, 100], not ${sizes}.`);
  }
  const names = Object.keys(families ?? {}) as Family[];
  if (names.length === 0 || names.some((name) => typeof families[name] !== 'function')) {
    throw new TypeError('families must name functions, as in { ring: (n, seed) => instance }.');
  }
  return sizes.flatMap((n) => {
    const length = typeof seeds === 'function' ? seeds(n) : seeds;
    if (!isCount(length)) {
      throw new TypeError(`seeds must be a whole number from 1 up, but is ${length} at n = ${n}.`);
    }
    return Array.from({ length }, (_, at) =>
      names.map((family) => ({ family, n, seed: at + 1 })),
    ).flat();
  });
}

/** Measures an instance for each size, seed and family, in that order and one at a time. */
export async function sweep<Family extends string, Instance, Measured extends object>(
  options: SweepOptions<Family, Instance, Measured>,
): Promise<(Trial<Family> & Measured)[]> {
  refuseUnknownKeys('A sweep', options, OPTIONS);
  const rows: (Trial<Family> & Measured)[] = [];
  for (const trial of trialsOf(options)) {
    const { family, n, seed } = trial;
    try {
      const measured = await options.measure(options.families[family](n, seed), trial);
      for (const row of Array.isArray(measured) ? measured : [measured]) {
        if (typeof row !== 'object' || row === null) {
          throw new TypeError(`measure must return an object, as in { rounds }, not ${row}.`);
        }
        rows.push({ ...trial, ...row });
      }
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : cause;
      throw new Error(`The sweep failed on ${family}, n = ${n}, seed ${seed}. ${reason}`, {
        cause,
      });
    }
  }
  return rows;
}
