import { mix } from '../support/hash.js';
import { randomStream } from '../support/random.js';
import type { AdversaryPlan, Rounds } from './adversary.js';

/** Whether a message gets from one node to another. */
export type Delivers = (from: number, to: number) => boolean;

/** The adversary's verdict on each link. Sender and receiver reach the same one, on any host. */
export class FaultyLinks {
  private readonly key: number;
  private readonly partitions: { rounds: Rounds; groupOf: ReadonlyMap<number, number> }[];

  constructor(private readonly plan: AdversaryPlan) {
    this.key = Math.floor(randomStream(plan.seed, 'loss')() * 2 ** 32);
    this.partitions = plan.partitions.map(({ rounds, groups }) => ({
      rounds,
      groupOf: new Map(groups.flatMap((group, at) => group.map((rank) => [rank, at]))),
    }));
  }

  /** The verdicts on what is sent in a round. Undefined if everything arrives. */
  inRound(round: number): Delivers | undefined {
    const { loss, crashes, cuts } = this.plan;
    const isNow = ({ rounds }: { rounds: Rounds }): boolean =>
      rounds[0] <= round && round <= rounds[1];
    const reached = new Map(
      crashes
        .filter((crash) => crash.round === round)
        .map(({ node, reaches }) => [node, new Set(reaches)]),
    );
    const cut = new Set(
      cuts.filter(isNow).flatMap(({ link: [u, v] }) => [`${u} ${v}`, `${v} ${u}`]),
    );
    const partitions = this.partitions.filter(isNow);
    if (loss + reached.size + cut.size + partitions.length === 0) return undefined;

    const key = mix(mix(this.key, round), 0);
    // The extra mixing keeps neighbouring ranks from sharing their luck.
    const draw = (from: number, to: number): number =>
      (mix(mix(mix(mix(key, from), 0), to), 0) >>> 0) / 2 ** 32;
    return (from, to) =>
      from === to ||
      (draw(from, to) >= loss &&
        reached.get(from)?.has(to) !== false &&
        !(cut.size > 0 && cut.has(`${from} ${to}`)) &&
        partitions.every(({ groupOf }) => groupOf.get(from) === groupOf.get(to)));
  }

  /** Gives equal keys to nodes that hear the same broadcasts in every round. */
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
