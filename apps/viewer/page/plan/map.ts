import { find } from '../dom.js';
import { showMap } from '../map/map.js';
import type { Plane } from '../map/plane.js';
import { boxAround, nearest, type Probe, subset } from '../map/view.js';
import { describe } from './describe.js';
import { clientsOf, type Layers, layersOf } from './layers.js';
import { paintPlan } from './paint.js';
import { type Place, type Plan, siteOf } from './plan.js';

export interface PlanMap {
  colourOf(site: number): number;
  reveal(place: Place): void;
  /** Draws another plan for the same problem, and leaves the view where it is. */
  show(plan: Plan): void;
}

/** Pixels by which a site may be further from the pointer than a client, and still be meant. */
const SITE_ADVANTAGE = 3;

function placeAt(layers: Layers, probe: Probe): Place | undefined {
  const site = nearest(probe, layers.sites);
  const client = nearest(probe, layers.clients);
  const candidate = nearest(probe, layers.candidates);
  const closest = Math.min(client?.pixels ?? Infinity, candidate?.pixels ?? Infinity);
  const supplier = nearest(probe, layers.suppliers);
  if (
    supplier &&
    supplier.pixels <= closest + SITE_ADVANTAGE &&
    supplier.pixels < (site?.pixels ?? Infinity)
  ) {
    return { kind: 'supplier', index: supplier.index };
  }
  if (site && site.pixels <= closest + SITE_ADVANTAGE) return { kind: 'site', index: site.index };
  if (client?.pixels === closest) return { kind: 'client', index: client.index };
  return candidate && { kind: 'candidate', index: candidate.index };
}

/** Of the candidate that stands at a place, open or not. */
function rankAt(
  { open, firstClient, firstExtra }: Plan,
  { kind, index }: Place,
): number | undefined {
  if (kind === 'supplier') return undefined;
  if (kind === 'site') return open.rank[index] < firstExtra ? open.rank[index] : undefined;
  return kind === 'candidate' || firstClient === 0 ? index : undefined;
}

/** Explains only the marks that are on the map. */
function showKey({ plan, closing, suppliers, isNew }: Layers): void {
  const { trips, open } = plan;
  const marks = {
    unserved: Array.prototype.includes.call(trips.site, open.rank.length),
    shared: trips.share !== undefined,
    supplier: suppliers.x.some(Number.isFinite),
    opens: open.demand.some((_, site) => isNew(site)),
    closes: closing.rank.length > 0,
  };
  for (const [mark, isDrawn] of Object.entries(marks)) {
    find(document, `#map [data-mark="${mark}"]`).hidden = !isDrawn;
  }
}

/** `onPick` hears the rank of the site, open or not, that the reader picks. */
export function showPlanMap(
  first: Plan,
  plane: Plane,
  onPick?: (rank: number | undefined) => void,
): PlanMap {
  const views = find(document, '#map .views');
  let planned = layersOf(first, plane);
  let layers = planned;
  let view = 'plan';
  const map = showMap<Place>(find(document, '#plan-map'), {
    plane,
    paint: (frame, picked) => paintPlan(frame, layers, picked, view === 'moves'),
    itemAt: (probe) => placeAt(layers, probe),
    describe: (place) => describe(layers, place),
    onPick: (place) => onPick?.(place && rankAt(layers.plan, place)),
  });

  function turnTo(wanted: string): void {
    const { today } = planned.plan;
    view = today ? wanted : 'plan';
    layers = today && view === 'today' ? layersOf(today, plane, planned) : planned;
    views.hidden = !today;
    for (const button of views.querySelectorAll('button')) {
      button.setAttribute('aria-pressed', String(button.value === view));
      button.onclick = () => turnTo(button.value);
    }
    showKey(layers);
    // An index of a site means another site in the next picture.
    map.pick(undefined);
  }

  turnTo(view);
  return {
    colourOf: (site) => planned.siteColours[site],
    show(plan) {
      planned = layersOf(plan, plane, planned);
      turnTo(view);
    },
    reveal(place) {
      if (view === 'today') turnTo('plan');
      const { plan } = planned;
      const site = siteOf(plan, place);
      const clients = site === undefined ? [place.index] : clientsOf(plan, site);
      const ranks = Array.from(clients, (client) => plan.firstClient + client);
      if (site !== undefined) ranks.push(plan.open.rank[site]);
      const known = ranks.filter((rank) => !Number.isNaN(plane.x[rank]));
      map.reveal(place, boxAround(known.length > 0 ? subset(plane, known) : plane));
    },
  };
}
