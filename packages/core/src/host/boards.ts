import type { Common } from '../protocol/node.js';
import type { HostBoard } from './board.js';
import type { Heard } from './inbox.js';

/** A host's boards: one for all its nodes, or one for each group of them that hears the same. */
export class Boards {
  /** Each with one of the nodes that use it. */
  private readonly all: { board: HostBoard; rank: number }[] = [];
  private readonly byNode: HostBoard[] | undefined;

  constructor(
    private readonly first: number,
    size: number,
    private readonly create: (rank: number) => HostBoard,
    audienceOf: ((rank: number) => unknown) | undefined,
  ) {
    const known = new Map<unknown, HostBoard>();
    const boardOf = (rank: number): HostBoard => {
      const audience = audienceOf?.(rank);
      const board = known.get(audience) ?? create(rank);
      if (!known.has(audience)) this.all.push({ board, rank });
      known.set(audience, board);
      return board;
    };
    if (audienceOf) this.byNode = Array.from({ length: size }, (_, at) => boardOf(first + at));
    else boardOf(first);
  }

  of(rank: number): HostBoard {
    return this.byNode ? this.byNode[rank - this.first] : this.all[0].board;
  }

  /** Empties the ledgers of a node that restarts. One that crashes shares its ledgers with nobody. */
  renew(rank: number): void {
    const own = this.all.find((each) => each.rank === rank);
    if (!this.byNode || !own) return;
    own.board = this.create(rank);
    this.byNode[rank - this.first] = own.board;
  }

  advance(round: number, heardBy: (rank: number) => Heard, isWrappingUp: boolean): void {
    for (const { board, rank } of this.all) board.advance(round, heardBy(rank), isWrappingUp);
  }

  /** Those of the sleepers for whom the condition holds. */
  satisfied(until: Common<boolean>, sleepers: ReadonlySet<number>): Iterable<number> {
    if (!this.byNode) return this.all[0].board.holds(until) ? sleepers : [];
    return [...sleepers].filter((rank) => this.of(rank).holds(until));
  }
}
