import { type AdversaryPlan, isDuring, type PlannedLink, type Rounds } from './adversary-plan.js';
import { type Coin, coinFor } from './coin.js';

/** Whether a message gets from one node to another. */
export type Delivers = (from: number, to: number) => boolean;

export const arcOf = (from: number, to: number): string => `${from} ${to}`;

/** The directions in which a link is faulty. */
export function arcsOf({ link: [u, v], oneWay }: PlannedLink): string[] {
  return oneWay ? [arcOf(u, v)] : [arcOf(u, v), arcOf(v, u)];
}

/** The adversary's verdict on each link. Sender and receiver reach the same one, on any host. */
export class FaultyLinks {
  private readonly coin: Coin;
  private readonly partitions: { rounds: Rounds; groupOf: ReadonlyMap<number, number> }[];

  constructor(private readonly plan: AdversaryPlan) {
    this.coin = coinFor(plan.seed, 'loss');
    this.partitions = plan.partitions.map(({ rounds, groups }) => ({
      rounds,
      groupOf: new Map(groups.flatMap((group, at) => group.map((rank) => [rank, at]))),
    }));
  }

  /** The verdicts on what is sent in a round. Undefined if everything arrives. */
  inRound(round: number): Delivers | undefined {
    const { crashes, cuts, stableFrom = Infinity } = this.plan;
    const isStable = round >= stableFrom;
    const loss = isStable ? 0 : this.plan.loss;
    const isNow = ({ rounds }: { rounds: Rounds }): boolean => !isStable && isDuring(rounds, round);
    const reached = new Map(
      crashes
        .filter((crash) => crash.round === round)
        .map(({ node, reaches }) => [node, new Set(reaches)]),
    );
    const cut = new Set(cuts.filter(isNow).flatMap(arcsOf));
    const partitions = this.partitions.filter(isNow);
    if (loss + reached.size + cut.size + partitions.length === 0) return undefined;

    const draw = this.coin(round);
    return (from, to) =>
      from === to ||
      (draw(from, to) >= loss &&
        reached.get(from)?.has(to) !== false &&
        !(cut.size > 0 && cut.has(arcOf(from, to))) &&
        partitions.every(({ groupOf }) => groupOf.get(from) === groupOf.get(to)));
  }

  /** Gives equal keys to nodes that the same broadcasts reach in every round. */
  audiences(): (rank: number) => string | number {
    const { loss, crashes, cuts, byzantine } = this.plan;
    if (loss > 0 || byzantine.some(({ equivocates }) => equivocates)) return (rank) => rank;
    // A node hears itself whatever happens, which sets one that crashes apart from the rest.
    const alone = new Set([
      ...cuts.flatMap(({ link }) => link),
      ...crashes.map(({ node }) => node),
    ]);
    const reached = crashes.map(({ reaches }) => new Set(reaches));
    return (rank) =>
      alone.has(rank)
        ? rank
        : [
            ...reached.map((ranks) => ranks.has(rank)),
            ...this.partitions.map(({ groupOf }) => groupOf.get(rank)),
          ].join();
  }
}
