import { formatNumber } from '../../src/format.js';
import { find } from '../dom.js';
import type { Details } from '../map/card.js';
import { showMap } from '../map/map.js';
import type { Plane } from '../map/plane.js';
import { boxAround, nearest, type Probe, subset } from '../map/view.js';
import { clientsOf, type Layers, layersOf } from './layers.js';
import { paintPlan } from './paint.js';
import { type Place, type Plan, siteOf } from './plan.js';

export interface PlanMap {
  readonly siteColours: Uint8Array;
  reveal(place: Place): void;
}

/** Pixels by which a site may be further from the pointer than a client, and still be meant. */
const SITE_ADVANTAGE = 3;

function placeAt(layers: Layers, probe: Probe): Place | undefined {
  const site = nearest(probe, layers.sites);
  const client = nearest(probe, layers.clients);
  const candidate = nearest(probe, layers.candidates);
  const closest = Math.min(client?.pixels ?? Infinity, candidate?.pixels ?? Infinity);
  if (site && site.pixels <= closest + SITE_ADVANTAGE) return { kind: 'site', index: site.index };
  if (client?.pixels === closest) return { kind: 'client', index: client.index };
  return candidate && { kind: 'candidate', index: candidate.index };
}

function describe(plan: Plan, { kind, index }: Place): Details {
  const { clients, open } = plan;
  const distance = (value: number): string => formatNumber(value) + plan.distanceSuffix;
  if (kind === 'candidate') {
    return { title: plan.rankName(index), subtitle: 'Candidate left closed', facts: [] };
  }
  if (kind === 'client') {
    return {
      title: plan.clientName(index),
      subtitle: 'Client',
      facts: [
        ['Served by', plan.siteName(clients.site[index])],
        ['Distance', distance(clients.distance[index])],
        ['Demand', formatNumber(clients.demand[index])],
      ],
    };
  }
  return {
    title: plan.siteName(index),
    subtitle: 'Open site',
    facts: [
      ['Clients', formatNumber(open.clients[index])],
      ['Demand served', formatNumber(open.demand[index])],
      ['Mean distance', distance(open.meanDistance[index])],
      ['Longest distance', distance(open.longestDistance[index])],
      ['Total cost', formatNumber(open.openingCost[index] + open.connectionCost[index])],
    ],
  };
}

export function showPlanMap(plan: Plan, plane: Plane): PlanMap {
  const layers = layersOf(plan, plane);
  const map = showMap<Place>(find(document, '#plan-map'), {
    plane,
    paint: (frame, picked) => paintPlan(frame, layers, picked),
    itemAt: (probe) => placeAt(layers, probe),
    describe: (place) => describe(plan, place),
  });
  return {
    siteColours: layers.siteColours,
    reveal(place) {
      const site = siteOf(plan, place);
      if (site === undefined) return;
      const ranks = Array.from(clientsOf(plan, site), (client) => plan.firstClient + client);
      ranks.push(plan.open.rank[site]);
      map.reveal(place, boxAround(subset(plane, ranks)));
    },
  };
}
