/** An amount of effort: `base`, and `perClient` more, but on small input at most `perPair` a pair. */
interface Allowance {
  readonly base: number;
  readonly perClient?: number;
  readonly perPair?: number;
  /** What even the smallest input gets. */
  readonly least?: number;
}

/** Every method has its own part of the budget, so none can starve another. */
const ALLOWANCES = {
  /** Prices and plans without capacities. The less there is left to win, the less they get. */
  narrowGap: { base: 3e8, perClient: 4e3 },
  middlingGap: { base: 1.5e9, perClient: 2e4 },
  wideGap: { base: 1.5e9, perClient: 6e4 },
  /** Prices and plans with capacities. */
  splitClients: { base: 1e9, perClient: 6e4, perPair: 2e4, least: 3e5 },
  wholeClients: { base: 1e9, perClient: 6e4, perPair: 3e5, least: 3e5 },
  /** These count from the method's last gain. */
  tabu: { base: 2e8, perPair: 1e4 },
  cheaperCover: { base: 3e8 },
  coverOfLevel: { base: 5e7 },
  firstCover: { base: 2e8 },
  lastCover: { base: 1.5e9 },
  coverWhileHalving: { base: 1.5e7 },
  coverAtBestRadius: { base: 1.5e8 },
  /** Under rules: a first permitted plan, one more try at it, the search from a rounding, and the last. */
  firstPermitted: { base: 3e7, perPair: 2e3 },
  lastPermitted: { base: 6e8, perPair: 2e4 },
  afterRounding: { base: 1e7, perPair: 300 },
  tabuUnderRules: { base: 6e8, perPair: 1e4 },
  /** The prices that show some rules to contradict each other. */
  contradiction: { base: 3e8 },
  /** For the longest distance: all its covers together, and the prices at one radius. */
  radii: { base: 1.5e9 },
  radiusProof: { base: 1.5e8 },
  /** Where sites are few: costing every set of them, and then their flows and whole assignments. */
  everySet: { base: 2e8 },
  everyAssignment: { base: 4e8 },
  /** Among plans of equal cost, the search for less travel. */
  shorten: { base: 2e7, perPair: 2000 },
  shortenWithCapacities: { base: 5e7, perPair: 1000, least: 3e5 },
} satisfies Record<string, Allowance>;

export type Method = keyof typeof ALLOWANCES;

/** The share of the budget for a search that is not the main one, or that starts near its answer. */
export const SHARES = {
  nextOfSweep: 0.2,
  withoutCapacities: 0.3,
  baseline: 0.1,
  capacitiesOnLevel: 0.2,
};

/** A pass over more clients counts as one over so many, or passes alone would use up a cover's allowance. */
const MOST_CHARGED = 40_000;

export const chargedClients = ({ clients }: { readonly clients: Int32Array }): number =>
  Math.min(MOST_CHARGED, clients.length);

export class Budget {
  /** The share of it that is spent, for progress reports. */
  spent = 0;

  constructor(private readonly share = 1) {}

  for(method: Method, { clients = 0, pairs = Infinity } = {}): number {
    const { base, perClient = 0, perPair = Infinity, least = 0 }: Allowance = ALLOWANCES[method];
    return this.share * Math.min(base + perClient * clients, least + perPair * pairs);
  }

  /** A budget for a search on the side, which progress reports leave out. */
  part(share = 1): Budget {
    return new Budget(share * this.share);
  }

  report(spent: number): void {
    this.spent = Math.max(this.spent, Math.min(1, spent));
  }
}
