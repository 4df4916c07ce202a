interface Values {
  amount: number;
  /** An amount that may be Infinity. */
  distance: number;
  seconds: number;
  count: number;
  fraction: number;
  /** Of sites. */
  ids: readonly string[];
  switch: boolean;
  choice: string;
  /** One count for every group, or by name one for each of some groups. */
  groupCounts: number | Readonly<Record<string, number>>;
  serviceLevels: readonly ServiceLevel[];
}

/** At least this share of the demand is served within this distance. */
export interface ServiceLevel<Distance = number> {
  readonly share: number;
  readonly within: Distance;
}

export type TermKind = keyof Values;

export interface Term {
  /** The type of its value, and so its range. */
  readonly kind: TermKind;
  readonly choices?: readonly string[];
  readonly help: string;
  /** Its name in the studio and in a report. */
  readonly label: string;
  /** The part of the studio's form that has its field. */
  readonly section?: 'main' | 'sites' | 'costs' | 'rules' | 'search';
  /** It is refused with this sentence unless one of these terms is given too. */
  readonly needs?: { readonly oneOf: readonly string[]; readonly otherwise: string };
  /** An objective that needs that term takes this one in its place. */
  readonly standsFor?: string;
  /** The ways to solve that do not support it. */
  readonly excludes?: readonly ('distributed' | 'private-rows')[];
}

export const problemTerms = {
  open: {
    kind: 'count',
    help: 'open exactly K sites; opening costs then default to 0',
    label: 'Sites to open',
    section: 'main',
  },
  maxDistance: {
    kind: 'distance',
    help: 'serve no client from further away, such as 12 or, with a unit, 800m or 15min',
    label: 'Reach',
    section: 'main',
  },
  openingCost: {
    kind: 'amount',
    help: "the same cost for every site; overrides the file's",
    label: 'Cost of a site',
    section: 'main',
  },
  keep: {
    kind: 'ids',
    help: 'sites that must open, separated by commas; repeatable',
    label: 'Keep',
    section: 'sites',
  },
  forbid: {
    kind: 'ids',
    help: 'sites that must not; either takes "an id, quoted"',
    label: 'Forbid',
    section: 'sites',
  },
  objective: {
    kind: 'choice',
    choices: ['cost', 'coverage', 'fewest', 'worst'],
    help: 'what to minimise, by default the first',
    label: 'Goal',
    excludes: ['distributed', 'private-rows'],
  },
  capacity: {
    kind: 'amount',
    help: "the same capacity for every site; overrides the file's",
    label: 'Capacity of a site',
    section: 'costs',
    excludes: ['distributed', 'private-rows'],
  },
  capacitated: {
    kind: 'switch',
    help: "hold the sites to the file's capacities",
    label: "Use the file's capacities",
    section: 'costs',
    excludes: ['distributed', 'private-rows'],
  },
  split: {
    kind: 'switch',
    help: 'with capacities, let a client be shared between sites',
    label: 'Share clients between sites',
    section: 'costs',
    needs: {
      oneOf: ['capacitated', 'capacity', 'minLoad'],
      otherwise:
        'shares a client between sites that are full. Give --capacitated or --capacity too',
    },
    excludes: ['private-rows'],
  },
  costPerDistance: {
    kind: 'amount',
    help: 'what a unit of demand pays per unit of distance (default 1)',
    label: 'Cost of travel',
    section: 'costs',
  },
  unservedCost: {
    kind: 'amount',
    help: 'let a client go unserved, at X per unit of demand',
    label: 'Cost of unserved demand',
    section: 'costs',
    excludes: ['distributed', 'private-rows'],
  },
  baseline: {
    kind: 'ids',
    help: "today's sites, to compare with; they need not stay open",
    label: "Today's sites",
    section: 'sites',
    excludes: ['private-rows'],
  },
  atMost: {
    kind: 'count',
    help: 'open at most K sites, kept ones included',
    label: 'At most this many sites',
    section: 'rules',
    standsFor: 'open',
    excludes: ['distributed', 'private-rows'],
  },
  atLeast: {
    kind: 'count',
    help: 'open at least K sites, kept ones included',
    label: 'At least this many sites',
    section: 'rules',
    excludes: ['distributed', 'private-rows'],
  },
  budget: {
    kind: 'amount',
    help: 'the most that opening the sites that are not kept may cost',
    label: 'Budget for new sites',
    section: 'rules',
    standsFor: 'open',
    excludes: ['distributed', 'private-rows'],
  },
  groupAtMost: {
    kind: 'groupCounts',
    help: 'open at most so many sites in each group',
    label: 'At most, in each group',
    section: 'rules',
    standsFor: 'open',
    excludes: ['distributed', 'private-rows'],
  },
  groupAtLeast: {
    kind: 'groupCounts',
    help: 'open at least so many sites in each group',
    label: 'At least, in each group',
    section: 'rules',
    excludes: ['distributed', 'private-rows'],
  },
  handlingCost: {
    kind: 'amount',
    help: "what every site charges for a unit of demand; overrides the file's",
    label: 'Cost of handling',
    section: 'rules',
    excludes: ['distributed', 'private-rows'],
  },
  inboundCost: {
    kind: 'amount',
    help: 'what a unit of demand pays per unit of distance from the supplier to its site',
    label: 'Cost of inbound travel',
    section: 'rules',
    excludes: ['distributed', 'private-rows'],
  },
  service: {
    kind: 'serviceLevels',
    help: 'serve at least this share of the demand within this distance, such as 0.9@150; repeatable',
    label: 'Service levels',
    section: 'rules',
    standsFor: 'maxDistance',
    excludes: ['distributed', 'private-rows'],
  },
  coverTimes: {
    kind: 'count',
    help: 'a client is covered only by so many open sites in its reach',
    label: 'Times to cover',
    section: 'rules',
    excludes: ['distributed', 'private-rows'],
  },
  minLoad: {
    kind: 'amount',
    help: "the least load that an open site takes; overrides the file's",
    label: 'Least load of a site',
    section: 'rules',
    excludes: ['distributed', 'private-rows'],
  },
  anywhere: {
    kind: 'switch',
    help: 'let sites stand at any position, not only at the candidates',
    label: 'Place sites anywhere',
    section: 'rules',
    excludes: ['distributed', 'private-rows'],
  },
} as const satisfies Record<string, Term>;

export const searchTerms = {
  refine: {
    kind: 'choice',
    choices: ['full', 'distributed', 'none'],
    help: "what follows the paper's algorithm, by default the first",
    label: 'Refinement',
  },
  coarsen: {
    kind: 'choice',
    choices: ['auto', 'off'],
    help: 'whether to begin on cells of points where many share a site, by default the first',
    label: 'Coarse to fine',
  },
  timeLimit: {
    kind: 'seconds',
    help: 'stop by then with the best plan so far',
    label: 'Time limit',
    section: 'search',
  },
  gap: {
    kind: 'fraction',
    help: 'stop once this gap is proven, such as 0.01 for 1%',
    label: 'Gap that is enough',
    section: 'search',
  },
  exact: {
    kind: 'switch',
    help: 'prove optimality, with HiGHS for what the bounds leave open',
    label: 'Exact',
  },
} as const satisfies Record<string, Term>;

export const allTerms: Readonly<Record<string, Term>> = { ...problemTerms, ...searchTerms };

type ValueOf<One extends Term> = One extends { choices: readonly (infer Word)[] }
  ? Word
  : Values[One['kind']];

export type ValuesOf<Table extends Record<string, Term>> = {
  readonly [Key in keyof Table]?: ValueOf<Table[Key]> | undefined;
};

/** What is to be minimised, and under which constraints. Each is the flag of the same name. */
export interface Terms extends ValuesOf<typeof problemTerms> {}

type DistanceTerm = {
  [Key in keyof typeof problemTerms]: (typeof problemTerms)[Key]['kind'] extends 'distance'
    ? Key
    : never;
}[keyof typeof problemTerms];

/** The same options, where a distance may also be text with a unit, such as `800m`. */
export type WithUnits<Options> = Omit<Options, DistanceTerm | 'service'> & {
  readonly [Key in DistanceTerm]?: number | string | undefined;
} & { readonly service?: readonly ServiceLevel<number | string>[] | undefined };

export type Objective = NonNullable<Terms['objective']>;

export const flagOf = (key: string): string =>
  `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
