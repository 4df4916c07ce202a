import { radiusFor, spacingOf } from '../map/crowding.js';
import { paintDots, paintRing, traceCircle } from '../map/dots.js';
import { type Frame, onScreen, visibleIndexes } from '../map/view.js';
import { clientsOf, type Layers } from './layers.js';
import { paintSites } from './paint-sites.js';
import { furtherTrips, isServed, type Place, siteOf } from './plan.js';

/** More than these would hide the points they explain. */
const MOST_SPOKES = 4_000;

function paintSpokes(frame: Frame, layers: Layers, trips: Iterable<number>): void {
  const { context, theme } = frame;
  const { plan } = layers;
  for (const trip of trips) {
    if (!isServed(plan, trip) || layers.isCutOff(trip)) continue;
    const site = plan.trips.site[trip];
    context.strokeStyle = theme.palette[layers.siteColours[site]];
    context.beginPath();
    context.moveTo(...onScreen(frame, layers.clients, plan.trips.clientOf(trip)));
    context.lineTo(...onScreen(frame, layers.sites, site));
    context.stroke();
  }
}

/** Hollow, so that they differ from the served by more than colour. */
function paintUnserved(frame: Frame, layers: Layers, shown: Uint32Array, radius: number): void {
  const { context, theme } = frame;
  if (shown.length > MOST_SPOKES) {
    const colours = [theme.faint];
    paintDots(frame, { points: layers.clients, shown, colours, colourOf: () => 0, radius });
    return;
  }
  context.strokeStyle = theme.muted;
  for (const client of shown) {
    const size = Math.max(1.5, radius * layers.clientSize(client));
    traceCircle(context, onScreen(frame, layers.clients, client), size);
    context.stroke();
  }
}

function paintClients(
  frame: Frame,
  layers: Layers,
  shown: Uint32Array,
  radius: number,
  opacity: number,
): void {
  const { context, theme } = frame;
  const { plan, siteColours } = layers;
  const isSparse = shown.length <= MOST_SPOKES;
  context.lineWidth = 1;
  context.globalAlpha = 0.3 * opacity;
  if (isSparse) paintSpokes(frame, layers, shown);
  context.globalAlpha = (isSparse ? 0.9 : 0.75) * opacity;
  const unserved = shown.filter((client) => !isServed(plan, client));
  paintUnserved(frame, layers, unserved, radius);
  paintDots(frame, {
    points: layers.clients,
    shown: unserved.length > 0 ? shown.filter((client) => isServed(plan, client)) : shown,
    colours: theme.palette,
    colourOf: (client) => siteColours[plan.trips.site[client]],
    radius,
    sizeOf: layers.clientSize,
  });
  context.globalAlpha = 1;
}

function paintSplits(frame: Frame, layers: Layers): void {
  const { context } = frame;
  context.lineWidth = 1.5;
  context.setLineDash([4, 3]);
  paintSpokes(frame, layers, furtherTrips(layers.plan).slice(0, MOST_SPOKES));
  context.setLineDash([]);
}

function paintCandidates(frame: Frame, { candidates }: Layers, clientRadius: number): void {
  const { context, theme } = frame;
  const shown = visibleIndexes(frame, candidates);
  const half = Math.min(radiusFor(spacingOf(frame, candidates, shown), 3.5), clientRadius + 1);
  if (shown.length > MOST_SPOKES) {
    const colours = [theme.faint];
    paintDots(frame, { points: candidates, shown, colours, colourOf: () => 0, radius: half / 2 });
    return;
  }
  context.strokeStyle = theme.faint;
  context.lineWidth = 1.25;
  for (const rank of shown) {
    const [x, y] = onScreen(frame, candidates, rank);
    context.strokeRect(x - half, y - half, 2 * half, 2 * half);
  }
}

/** The clients of a picked place's site stand out, or else with `showsMoves` those that move. */
export function paintPlan(
  frame: Frame,
  layers: Layers,
  picked: Place | undefined,
  showsMoves: boolean,
): void {
  const { plan } = layers;
  const site = siteOf(plan, picked);
  const shown = visibleIndexes(frame, layers.clients);
  const radius = radiusFor(spacingOf(frame, layers.clients, shown), 4);
  let stressed: Uint32Array | undefined;
  if (site !== undefined) {
    const served = new Set(clientsOf(plan, site));
    stressed = shown.filter((client) => served.has(client));
  } else if (showsMoves) stressed = shown.filter((client) => plan.today?.moved[client]);
  paintClients(frame, layers, shown, radius, stressed ? 0.25 : 1);
  paintCandidates(frame, layers, radius);
  if (stressed) paintClients(frame, layers, stressed, radius, 1);
  paintSplits(frame, layers);
  paintSites(frame, layers, site);
  if (!picked) return;
  const points = {
    site: layers.sites,
    client: layers.clients,
    candidate: layers.candidates,
    supplier: layers.suppliers,
  };
  paintRing(frame, onScreen(frame, points[picked.kind], picked.index), 10);
}
