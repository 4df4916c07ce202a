// The rules of a network, said again for the verifier: as rows that limit the open sites, and as what
// a pair costs.
import { InputError, type Problem } from '@roundtable/metrics';
import type { Terms } from '../question/terms.js';

/** Sums of money, loads and demand may miss their limits by this share. */
export const LEEWAY = 1e-10;

/** The open ones among some sites, each counted or weighed, come to an amount in a range. */
export interface Limit {
  readonly name: string;
  readonly group?: string;
  /** By site. One that is not listed counts nothing. */
  readonly amounts: ReadonlyMap<number, number>;
  readonly least: number;
  readonly most: number;
}

export interface Level {
  readonly share: number;
  readonly within: number;
  /** `within` with room for rounding, and the demand that may be served from further away. */
  readonly reach: number;
  readonly spare: number;
}

export interface Rules {
  /** Absent if no rule limits the set of sites beyond `open`, nor takes a multiplier beside it. */
  readonly limits:
    | {
        readonly count: Limit;
        readonly groups: readonly Limit[];
        readonly budget: Limit | undefined;
      }
    | undefined;
  /** By client, with room for rounding. */
  readonly reaches: Float64Array | undefined;
  /** By site, for a unit of demand. */
  readonly handling: Float64Array | undefined;
  readonly inbound: Float64Array | undefined;
  readonly levels: readonly Level[];
  readonly coverTimes: number;
  readonly floors: Float64Array | undefined;
}

interface Context {
  readonly costs: Float64Array;
  readonly kept: ReadonlySet<number>;
  raised(limit: number): number;
}

export function rulesOf(
  { clients, sites, suppliers }: Problem,
  terms: Terms,
  context: Context,
): Rules {
  const { handlingCost, inboundCost, minLoad, service = [], coverTimes = 1 } = terms;
  const { maxDistance = Infinity } = terms;
  if ((suppliers === undefined) !== (inboundCost === undefined)) {
    throw new InputError(
      'Give both the --suppliers and the --inbound-cost that the solve was given.',
    );
  }
  const forAll = (amount: number | undefined): Float64Array | undefined =>
    amount === undefined ? undefined : new Float64Array(sites.ids.length).fill(amount);
  const total = clients.demands.reduce((a, b) => a + b, 0);
  const { atMost, atLeast, budget, groupAtMost, groupAtLeast } = terms;
  const isLimited = (atMost ?? atLeast ?? budget ?? groupAtMost ?? groupAtLeast) !== undefined;
  return {
    limits:
      isLimited || service.length > 0 || coverTimes > 1
        ? limitsOf(sites, terms, context)
        : undefined,
    reaches: clients.reaches?.map((own) => context.raised(Number.isNaN(own) ? maxDistance : own)),
    handling: forAll(handlingCost) ?? sites.handlingCosts,
    inbound: suppliers?.distances.map((distance) =>
      distance < Infinity ? Number(inboundCost) * distance : 0,
    ),
    levels: service.map(({ share, within }) => ({
      share,
      within,
      reach: context.raised(within),
      spare: share < 1 ? (1 - share + 2 ** -51) * total * (1 + LEEWAY) : 0,
    })),
    coverTimes,
    floors: forAll(minLoad) ?? sites.minLoads,
  };
}

function limitsOf(
  sites: Problem['sites'],
  terms: Terms,
  { costs, kept }: Context,
): Rules['limits'] {
  const { open, atMost = Infinity, atLeast = 0, budget } = terms;
  const all = [...sites.ids.keys()];
  return {
    count: {
      name: 'The number of open sites',
      amounts: new Map(all.map((site) => [site, 1])),
      least: Math.max(open ?? 0, atLeast),
      most: Math.min(open ?? Infinity, atMost),
    },
    groups: groupsOf(sites, terms),
    budget:
      budget === undefined
        ? undefined
        : {
            name: 'The cost of the new sites',
            amounts: new Map(
              all.filter((site) => !kept.has(site)).map((site) => [site, costs[site]]),
            ),
            least: 0,
            most: budget * (1 + LEEWAY),
          },
  };
}

function groupsOf({ groups }: Problem['sites'], { groupAtLeast, groupAtMost }: Terms): Limit[] {
  if ((groupAtLeast ?? groupAtMost) === undefined) return [];
  if (!groups) {
    throw new InputError(
      'The sites are in no groups. Give the --group-column that the solve was given.',
    );
  }
  const members = new Map<string, Map<number, number>>();
  for (const [site, group] of groups.entries()) {
    if (group !== '')
      members.set(group, (members.get(group) ?? new Map<number, number>()).set(site, 1));
  }
  const countFor = (counts: Terms['groupAtMost'], group: string): number | undefined => {
    if (typeof counts !== 'object') return counts;
    return Object.hasOwn(counts, group) ? counts[group] : undefined;
  };
  return [...members].map(([group, amounts]) => ({
    name: `The number of open sites in group "${group}"`,
    group,
    amounts,
    least: countFor(groupAtLeast, group) ?? 0,
    most: countFor(groupAtMost, group) ?? Infinity,
  }));
}

export function amountOf({ amounts }: Limit, open: Iterable<number>): number {
  return [...open].reduce((sum, site) => sum + (amounts.get(site) ?? 0), 0);
}

/** What a site adds to a unit of demand. */
export const chargeAt = ({ handling, inbound }: Rules, site: number): number =>
  (handling?.[site] ?? 0) + (inbound?.[site] ?? 0);
