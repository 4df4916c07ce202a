import { type Board, type Ledger, message } from '@roundtable/core';
import { type Marks, marksOn } from '@roundtable/metrics';

/** An open site: what closing it would save (-Infinity if it must stay), and K, or 0 if any will do. */
export const incumbent = message('incumbent', ['saving', 'sitesWanted']);
/** The sender opens, unless it is the `drop`, and `drop` closes, unless it is -1. */
export const proposal = message('proposal', ['gain', 'drop', 'movers', 'cost']);
/** The one move that a client will follow, and an open site that it then needs, or -1. */
export const endorsement = message('endorsement', ['move', 'needs']);

export interface Move {
  readonly by: number;
  readonly gain: number;
  readonly drop: number;
  /** The clients that would change site. */
  readonly movers: number;
  readonly cost: number;
}

/** The open sites, and the moves now on offer. */
export interface Plan {
  readonly open: Marks;
  readonly openCount: number;
  readonly saving: Readonly<Float64Array>;
  readonly sitesWanted: number;
  /** By proposer, best first. Of the moves that close one site, only the best is kept. */
  readonly moves: ReadonlyMap<number, Move>;
  readonly moveClosing: ReadonlyMap<number, Move>;
  /** Marks on the sites that a move would open. */
  readonly openers: Marks;
  /** Passes so far, not counting those that only brought the number of sites to K. */
  readonly passes: number;
}

export const isBetter = (a: Move, b: Move): boolean => (a.gain - b.gain || b.by - a.by) > 0;

/** How many sites are lacking (positive) or in excess. */
export const shortfall = ({ sitesWanted, openCount }: Plan): number =>
  sitesWanted && sitesWanted - openCount;

export const plan: Ledger<Plan> = {
  initial: (n) => ({
    open: marksOn(n, []),
    openCount: 0,
    saving: new Float64Array(n),
    sitesWanted: 0,
    moves: new Map(),
    moveClosing: new Map(),
    openers: marksOn(n, []),
    passes: 0,
  }),
  update(previous, board) {
    if (board.heard(incumbent).count > 0) return withIncumbents(previous, board);
    if (board.heard(proposal).count > 0) return withProposals(previous, board);
    return previous.moves.size > 0 ? withWinners(previous, board) : previous;
  },
};

function withIncumbents(previous: Plan, board: Board): Plan {
  const heard = board.heard(incumbent);
  const saving = new Float64Array(board.n);
  for (const site of heard) saving[site.from] = site.saving;
  const open = marksOn(board.n, heard.from);
  const sitesWanted = heard.sitesWanted[0];
  return { ...previous, open, openCount: heard.count, saving, sitesWanted, passes: 0 };
}

function withProposals(previous: Plan, board: Board): Plan {
  const offered = Array.from(
    board.heard(proposal),
    ({ from, ...move }): Move => ({ by: from, ...move }),
  );
  const moves = new Map<number, Move>();
  const moveClosing = new Map<number, Move>();
  for (const move of offered.sort((a, b) => (isBetter(a, b) ? -1 : 1))) {
    if (moveClosing.has(move.drop)) continue;
    if (move.drop >= 0) moveClosing.set(move.drop, move);
    moves.set(move.by, move);
  }
  const openers = [...moves.values()].filter(({ by, drop }) => by !== drop).map(({ by }) => by);
  return { ...previous, moves, moveClosing, openers: marksOn(board.n, openers) };
}

/**
 * A move wins if every client it would move follows it, and no follower of a better move needs the
 * site it closes. Winners then move disjoint clients, so together they gain at least the sum.
 */
function withWinners(previous: Plan, board: Board): Plan {
  const heard = board.heard(endorsement);
  const followers = new Int32Array(board.n);
  const needed = new Set<number>();
  for (let at = 0; at < heard.count; at++) {
    followers[heard.move[at]]++;
    if (heard.needs[at] >= 0) needed.add(heard.needs[at]);
  }
  const winners = [...previous.moves.values()]
    .filter(({ by, drop, movers }) => followers[by] === movers && !needed.has(drop))
    .slice(0, Math.abs(shortfall(previous)) || undefined);

  const open = previous.open.slice();
  const saving = previous.saving.slice();
  let { openCount } = previous;
  for (const { by, drop, cost } of winners) {
    if (drop >= 0) open[drop] = Number.NaN;
    if (by !== drop) [open[by], saving[by]] = [0, cost];
    openCount += Number(by !== drop) - Number(drop >= 0);
  }
  const passes = previous.passes + (shortfall(previous) === 0 ? 1 : 0);
  return { ...previous, open, openCount, saving, passes, moves: new Map() };
}
