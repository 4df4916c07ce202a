// The rounds within each state of the relaxation's chart, which are too many for an event each.
import type { Board, Context, Node } from '@roundtable/core';
import type { Marks } from '@roundtable/metrics';
import type { FacilityInput } from '../facility-location/instance.js';
import type { Links } from '../facility-location/links.js';
import { broadcastStatus, endorseBestMove, proposeBestMove } from '../refinement/moves.js';
import { incumbent, plan, proposal } from '../refinement/plan.js';
import { ITERATIONS_PER_EPOCH } from './arithmetic.js';
import { bestPlan, served } from './best-plan.js';
import type { Client } from './client.js';
import { average, introduction, iterate, START, terms } from './iterate.js';
import { ranksOf } from './marks.js';
import { proof } from './proof.js';
import { writeProof } from './proof-note.js';
import { decide, favour, grant, requestIfStranded, stand } from './rounding.js';
import { type Goal, progressOf } from './schedule.js';
import type { Site } from './site.js';

export interface RelaxationInput extends FacilityInput {
  readonly startsOpen: boolean;
  readonly price: number;
  /** These three are known to all, like n. */
  readonly sitesWanted: number;
  readonly surcharge: number;
  readonly goal: Goal & {
    readonly notesPlan?: boolean | undefined;
    readonly notesProof?: boolean | undefined;
  };
}

export interface Roles {
  readonly links: Links;
  /** Absent at a node that is no client, and at one whose plans cost the same wherever it goes. */
  readonly client: Client | undefined;
  readonly site: Site | undefined;
}

type Own = Context<RelaxationInput, Roles>;
export type Scope = { context: Own };

/** Takes the step for a state's `turn`-th round, or returns false if its rounds are over. */
type Script = (own: Own, turn: number) => boolean;

const ROUNDING_PASSES = 3;
const SEARCH_PASSES = 12;

const mustStop = (board: Board): boolean =>
  board.isWrappingUp === true && board.read(bestPlan).cost < Infinity;

/** Takes a script's first step now, and the others as a duty. */
function follow(own: Own, script: Script): void {
  let turn = 0;
  const duty = (node: Node): boolean => {
    if (!script(own, turn++)) return true;
    if (node.rank === 0) noteProgress(own);
    return false;
  };
  duty(own.node);
  own.node.takeDuty(duty, mustStop);
}

function noteProgress({ node }: Own): void {
  node.note(progressOf(node));
  const { best, raisedAt } = node.read(proof);
  if (node.input.goal.notesProof && raisedAt === node.round) node.note({ proof: writeProof(best) });
}

function inOrder(...steps: ((own: Own) => void)[]): Script {
  return (own, turn) => {
    steps[turn]?.(own);
    return turn < steps.length;
  };
}

function announceIfChosen({ node, site }: Own): void {
  const { isKept, sitesWanted } = node.input;
  if (site?.isChosen)
    node.broadcast(incumbent, { saving: isKept ? -Infinity : site.cost, sitesWanted });
}

function broadcastServed({ node, links }: Own): void {
  const { demand } = node.input;
  const nearest = demand === undefined ? undefined : links.toSites.nearest(node.read(plan).open);
  if (nearest)
    node.broadcast(served, { site: nearest.rank, cost: (demand ?? 0) * nearest.distance });
}

const introducing = inOrder(
  ({ node }) => node.rank === 0 && node.broadcast(terms, node.input),
  ({ node, client, site }) => {
    const { startsOpen, isKept } = node.input;
    if (site) site.isChosen = startsOpen || isKept;
    const start = isKept ? START.kept : Number(startsOpen);
    const [weight, price] = [client?.weight ?? Number.NaN, client?.price ?? 0];
    node.broadcast(introduction, { weight, price, cost: site?.cost ?? Infinity, start });
  },
  announceIfChosen,
  broadcastServed,
);

const weighing = [
  ({ node, client, site }: Own): void => {
    const priceTravel = client?.average() ?? 0;
    const openingTravel = site?.average(node.read(iterate).openings[node.rank]) ?? 0;
    node.broadcast(average, {
      v: client?.price ?? 0,
      y: site?.opening ?? 0,
      priceTravel,
      openingTravel,
    });
  },
  ({ node, client, links }: Own): void => client?.lookOut(node, links),
  ({ node, site, links }: Own): void => site?.weigh(node, links),
];
const onSample = inOrder(...weighing);
const withCuts = inOrder(
  ...weighing,
  ({ node, client }) => client?.broadcastCut(node),
  ({ node, site }) => site?.broadcastCutLoad(node),
);

/** Sites and clients take turns. */
const iterating: Script = ({ node, client, site }, turn) => {
  if (turn === 2 * ITERATIONS_PER_EPOCH || (node.isWrappingUp && turn > 0 && turn % 2 === 0))
    return false;
  const now = node.read(iterate);
  if (turn % 2 === 0) site?.move(node, now);
  else {
    site?.settle(now.openings[node.rank]);
    client?.move(node, now);
  }
  return true;
};

const roundingPass = (isFirst: boolean): ((own: Own) => void)[] => [
  ({ node, client }) => client && favour(node, client, isFirst),
  (own) => {
    if (own.site) decide(own.node, own.site);
    announceIfChosen(own);
  },
];
const rounding = inOrder(
  ({ node, site }) =>
    site && stand(node, site, node.input.isKept, node.read(bestPlan).history.length > 1),
  ...Array.from({ length: ROUNDING_PASSES }, (_, pass) => roundingPass(pass === 0)).flat(),
  ({ node, client, links }) =>
    node.input.demand !== undefined && requestIfStranded(node, client, links),
  (own) => {
    if (own.site) grant(own.node, own.site);
    announceIfChosen(own);
  },
);

const core = (board: Board): Marks => board.read(proof).core(board.read(iterate));

export const introduce = ({ context }: Scope): void => follow(context, introducing);
export const restart = ({ context }: Scope): void =>
  follow(context, context.node.read(proof).isSampled ? onSample : withCuts);
export const takeSteps = ({ context }: Scope): void => follow(context, iterating);
export const round = ({ context }: Scope): void => follow(context, rounding);

/** The local search on the clique, among the sites that the relaxation favours. */
export function search(scope: Scope): void {
  const { node } = scope.context;
  const mayOpen = node.common(core)[node.rank] === 0;
  let hasEnded = false;
  follow(scope.context, (own, turn) => {
    if (hasEnded) return false;
    const { open, passes } = node.read(plan);
    hasEnded = turn % 3 === 2 ? node.heard(proposal).count === 0 : passes >= SEARCH_PASSES;
    if (hasEnded) broadcastServed(own);
    else if (turn % 3 === 0) broadcastStatus(own);
    else if (turn % 3 === 2) endorseBestMove(own);
    else if (mayOpen || open[node.rank] === 0) proposeBestMove(own);
    return true;
  });
}

/** For a caller that may have to break the run off, and would then get no outputs. */
export function notePlan({ context: { node } }: Scope): void {
  if (node.rank > 0 || !node.input.goal.notesPlan) return;
  node.note({ plan: ranksOf(node.read(bestPlan).open).join(' ') });
}
