// Algorithm 1. Comments give the paper's steps.
import { type Board, type Context, defineProtocol, type Protocol } from '@roundtable/core';
import type { GraphContext } from '../gather/gather.js';
import { Relay } from '../gather/relay.js';
import { COVERED, type RulingSetDefinition, rulingSetStates } from '../ruling-sets/part.js';
import { isComplete, roster } from '../ruling-sets/roster.js';
import { agreement, isMeasured } from './agreement.js';
import { ClassNeighbourhood, classes } from './classes.js';
import { type FacilityInput, type FacilityInstance, inputsOf, sizeOf } from './instance.js';
import type { Links } from './links.js';
import {
  broadcastDemand,
  broadcastRadius,
  lacksDemands,
  openSites,
  openUnlessBlocked,
  requestSiteIfStranded,
} from './steps.js';

/** Where a node ends. At a node that is no client, or has no site in reach, `site` is -1. */
export interface Connection {
  readonly isOpen: boolean;
  /** The rank of the nearest open site. */
  readonly site: number;
  readonly distance: number;
}

export interface FacilityOutput extends Connection {
  /** r, or for a large ball among many points a little less. NaN at a node that cannot open. */
  readonly radius: number;
  /** The least max(r_i, D) over sites i. The sum of w·α is a lower bound, metric or not. */
  readonly alpha: number;
  /** r̄ of Lemma 1: the least r_i + D. */
  readonly rBar: number;
  /** Present where the instance has labels. */
  readonly label?: unknown;
  /** Present if a link's two ends measured it differently. */
  readonly isAsymmetric?: true;
}

interface Variables extends Omit<GraphContext, 'node'> {
  readonly links: Links;
}
type Scope = { context: Context<FacilityInput, Variables> };

/** Of the steps around the ruling set. Hosts must agree on both: 203 is this with its version 3. */
const VERSION = 2;

const mustAgree = (scope: Scope): boolean => lacksDemands(scope) && isMeasured(scope);
const hasClass = ({ context: { node } }: Scope): boolean => node.read(classes).has(node.rank);
const isOpen = ({ context: { node } }: Scope): boolean => node.read(openSites)[node.rank] === 0;
const mayStrand = ({ context }: Scope): boolean => context.node.input.mayStrand;

/** A node outside T has nothing to say in step 6, so it sleeps through that round too. */
const openSitesAreKnown = (board: Board): boolean => board.round > board.read(roster).completeAt;

function outputOf({ context: { node, links } }: Scope): FacilityOutput {
  const { radii } = node.read(classes);
  const open = node.read(openSites);
  const { demand, label } = node.input;
  const row = demand === undefined ? undefined : links.toSites;
  const nearest = row?.nearest(open);
  return {
    isOpen: open[node.rank] === 0,
    site: nearest?.rank ?? -1,
    distance: nearest?.distance ?? Infinity,
    radius: radii[node.rank],
    alpha: row?.nearest(radii)?.value ?? Infinity,
    rBar: row?.cheapest(radii)?.value ?? Infinity,
    ...(label !== undefined && { label }),
    ...(links.isAsymmetric && { isAsymmetric: true }),
  };
}

export function facilityLocation(
  part: RulingSetDefinition,
): Protocol<FacilityInstance, FacilityOutput> {
  const connect = [{ guard: isOpen, target: '#open' }, { target: '#connected' }]; // 7
  const afterOpening = [{ guard: mayStrand, target: '#requesting' }, ...connect];
  return defineProtocol<FacilityInstance, FacilityInput, Variables, FacilityOutput>({
    name: `facility-location/${part.name}`,
    version: 100 * VERSION + (part.version ?? 1),
    module: part.module,
    size: sizeOf,
    inputs: inputsOf,
    ledgers: [classes, roster, openSites, ...(part.ledgers ?? [])],
    context(node) {
      const links = node.input.distances;
      const neighbours = new ClassNeighbourhood(node, links);
      return { links, neighbours, relay: new Relay(), ...(part.context?.(node) ?? {}) };
    },
    // Equal demands need no round, and starting at the radii then spares every node a transition.
    initial: 'radii',
    states: {
      agreeing: agreement('demands'),
      demands: { entry: broadcastDemand, on: { round: 'radii' } },
      radii: {
        entry: broadcastRadius, // 1
        always: [
          { guard: mustAgree, target: 'agreeing' },
          { guard: lacksDemands, target: 'demands' },
        ],
        on: {
          round: [
            { guard: hasClass, target: 'rulingSet' }, // 2, 3
            { target: COVERED },
          ],
        },
      },
      // 4, and 5: a node broadcasts its membership as soon as it has decided.
      ...rulingSetStates<Scope['context']>(part, {
        chosen: { until: isComplete, next: [{ target: '#opening' }] }, // 6(i)
        covered: { until: openSitesAreKnown, next: afterOpening },
      }),
      opening: { id: 'opening', entry: openUnlessBlocked, on: { round: afterOpening } }, // 6(ii)
      requesting: { id: 'requesting', entry: requestSiteIfStranded, on: { round: connect } },
      open: { id: 'open', type: 'final' },
      connected: { id: 'connected', type: 'final' },
    },
    output: outputOf,
  });
}
