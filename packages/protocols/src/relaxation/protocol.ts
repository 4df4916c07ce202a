// Prices that prove a bound and plans that come close to it, with each node reading its own row.
import { defineProtocol, type Protocol } from '@roundtable/core';
import { agreement, isMeasured } from '../facility-location/agreement.js';
import { inputsOf, sizeOf } from '../facility-location/instance.js';
import type { Connection } from '../facility-location/protocol.js';
import { plan } from '../refinement/plan.js';
import type { LocalSearchInstance } from '../refinement/protocol.js';
import { statuses } from '../refinement/standing.js';
import { bestPlan } from './best-plan.js';
import { Client } from './client.js';
import {
  introduce,
  notePlan,
  type RelaxationInput,
  type Roles,
  restart,
  round,
  type Scope,
  search,
  takeSteps,
} from './duties.js';
import { iterate } from './iterate.js';
import { proof } from './proof.js';
import { keys } from './rounding.js';
import * as schedule from './schedule.js';
import { Site } from './site.js';

export interface RelaxationInstance extends LocalSearchInstance, schedule.Goal {
  /** By rank: the prices to start from, such as w·α. */
  readonly prices: Float64Array;
  /** With `sitesWanted`: a guess of what the last site saves beyond its cost. */
  readonly firstSurcharge?: number | undefined;
  /** Note the ranks of the best plan's sites as `plan` after each search. */
  readonly notesPlan?: boolean | undefined;
  /** Note the prices and loads as `proof` whenever the bound has risen. */
  readonly notesProof?: boolean | undefined;
}

/** A node's place in the best plan. With `sitesWanted`, no site is open if no plan was found. */
export interface RelaxationOutput extends Connection {
  /** Of the best proof: this client's price, and at least this site's load under all the prices. */
  readonly price: number;
  readonly load: number;
}

const hasEnough = ({ context }: Scope): boolean => schedule.hasEnough(context.node);
const wantsPlan = ({ context }: Scope): boolean => schedule.wantsPlan(context.node);
const wantsAnotherPlan = ({ context }: Scope): boolean => schedule.wantsAnotherPlan(context.node);
const givesUp = ({ context }: Scope): boolean => schedule.givesUp(context.node);
const orEnd = { guard: hasEnough, target: '#done' };

export const relaxation: Protocol<RelaxationInstance, RelaxationOutput> = defineProtocol<
  RelaxationInstance,
  RelaxationInput,
  Roles,
  RelaxationOutput
>({
  name: 'facility-location/relaxation',
  version: 2,
  module: import.meta.url,
  size: (instance: RelaxationInstance) => sizeOf(instance),
  inputs(instance: RelaxationInstance) {
    const [inputOf, open] = [inputsOf(instance), new Set(instance.open)];
    const {
      sitesWanted = 0,
      firstSurcharge: surcharge = 0,
      prices,
      gap,
      sunkCost,
      isIntegral,
      notesPlan,
      notesProof,
    } = instance;
    const goal = { gap, sunkCost, isIntegral, notesPlan, notesProof };
    return (rank) =>
      Object.assign(inputOf(rank), {
        startsOpen: open.has(rank),
        price: prices[rank],
        sitesWanted,
        surcharge,
        goal,
      });
  },
  ledgers: [iterate, proof, keys, plan, statuses, bestPlan],
  context: ({ input: { distances, demand, cost, price, mayStrand } }) => ({
    links: distances,
    client:
      demand !== undefined && (demand > 0 || mayStrand) ? new Client(demand, price) : undefined,
    site: cost === undefined ? undefined : new Site(cost),
  }),
  initial: 'start',
  states: {
    start: { always: [{ guard: isMeasured, target: 'agreeing' }, { target: 'introducing' }] },
    agreeing: agreement('introducing'),
    introducing: { entry: introduce, on: { round: [orEnd, { target: 'epoch' }] } },
    epoch: {
      initial: 'restart',
      states: {
        // From the mean of the last steps: new lists, new step sizes, and the bound that it proves.
        restart: {
          entry: restart,
          on: {
            round: [orEnd, { guard: wantsPlan, target: '#rounding' }, { target: 'iteration' }],
          },
        },
        iteration: {
          id: 'iteration',
          entry: takeSteps,
          on: { round: [orEnd, { target: 'restart' }] },
        },
      },
    },
    rounding: { id: 'rounding', entry: round, on: { round: [orEnd, { target: 'searching' }] } },
    searching: {
      entry: search,
      exit: notePlan,
      on: {
        round: [
          orEnd,
          { guard: givesUp, target: 'done' },
          { guard: wantsAnotherPlan, target: 'rounding' },
          { target: '#iteration' },
        ],
      },
    },
    done: { id: 'done', type: 'final' },
  },
  output({ context: { node, links } }) {
    const [{ open }, { prices, loads }] = [node.read(bestPlan), node.read(proof).best];
    const nearest = node.input.demand === undefined ? undefined : links.toSites.nearest(open);
    return {
      isOpen: open[node.rank] === 0,
      site: nearest?.rank ?? -1,
      distance: nearest?.distance ?? Infinity,
      price: prices[node.rank],
      load: loads[node.rank],
    };
  },
});
