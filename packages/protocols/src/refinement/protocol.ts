// Local search on the clique: add, drop and swap moves, many at once, three rounds to a pass.
import { type Context, defineProtocol, type Protocol } from '@roundtable/core';
import { agreement, isMeasured } from '../facility-location/agreement.js';
import {
  type FacilityInput,
  type FacilityInstance,
  inputsOf,
  sizeOf,
} from '../facility-location/instance.js';
import type { Links } from '../facility-location/links.js';
import type { Connection } from '../facility-location/protocol.js';
import { broadcastStatus, endorseBestMove, proposeBestMove } from './moves.js';
import { incumbent, plan, proposal } from './plan.js';
import { statuses } from './standing.js';

export interface LocalSearchInstance extends FacilityInstance {
  /** The ranks open at the start, beside the kept ones. They must serve every client. */
  readonly open: readonly number[];
  /** Ends with exactly this many open, if closing sites one by one can get there. */
  readonly sitesWanted?: number | undefined;
}

interface Input extends FacilityInput {
  readonly startsOpen: boolean;
  readonly sitesWanted: number;
}
type Scope = { context: Context<Input, { readonly links: Links }> };

/** With the two rounds before them, these keep a run under 150 rounds. */
const MAX_PASSES = 49;

function announceIfOpen({ context: { node } }: Scope): void {
  const { startsOpen, isKept, cost = 0, sitesWanted } = node.input;
  if (!startsOpen && !isKept) return;
  node.broadcast(incumbent, { saving: isKept ? -Infinity : cost, sitesWanted });
}

function reportStatus({ context }: Scope): void {
  const { passes, openCount } = context.node.read(plan);
  context.node.note({ pass: passes + 1, open: openCount });
  broadcastStatus(context);
}
const propose = ({ context }: Scope): void => proposeBestMove(context);
const endorse = ({ context }: Scope): void => endorseBestMove(context);

const moveExists = ({ context }: Scope): boolean => context.node.heard(proposal).count > 0;
const passesRemain = ({ context }: Scope): boolean => context.node.read(plan).passes < MAX_PASSES;
const isOpen = ({ context: { node } }: Scope): boolean => node.read(plan).open[node.rank] === 0;
const connect = [{ guard: isOpen, target: '#open' }, { target: '#connected' }];

export const localSearch: Protocol<LocalSearchInstance, Connection> = defineProtocol<
  LocalSearchInstance,
  Input,
  { readonly links: Links },
  Connection
>({
  name: 'facility-location/local-search',
  version: 2,
  module: import.meta.url,
  size: (instance: LocalSearchInstance) => sizeOf(instance),
  inputs(instance: LocalSearchInstance) {
    const [inputOf, open] = [inputsOf(instance), new Set(instance.open)];
    const { sitesWanted = 0 } = instance;
    return (rank): Input => ({ ...inputOf(rank), startsOpen: open.has(rank), sitesWanted });
  },
  ledgers: [plan, statuses],
  context: (node) => ({ links: node.input.distances }),
  initial: 'start',
  states: {
    start: { always: [{ guard: isMeasured, target: 'agreeing' }, { target: 'announcing' }] },
    agreeing: agreement('announcing'),
    announcing: { entry: announceIfOpen, on: { round: 'pass' } },
    pass: {
      initial: 'reporting',
      states: {
        reporting: { entry: reportStatus, on: { round: 'proposing' } },
        proposing: {
          entry: propose,
          on: { round: [{ guard: moveExists, target: 'endorsing' }, ...connect] },
        },
        endorsing: {
          entry: endorse,
          on: { round: [{ guard: passesRemain, target: 'reporting' }, ...connect] },
        },
      },
    },
    open: { id: 'open', type: 'final' },
    connected: { id: 'connected', type: 'final' },
  },
  output(scope) {
    const { node, links } = scope.context;
    const nearest =
      node.input.demand === undefined ? undefined : links.toSites.nearest(node.read(plan).open);
    return {
      isOpen: isOpen(scope),
      site: nearest?.rank ?? -1,
      distance: nearest?.distance ?? Infinity,
    };
  },
});
