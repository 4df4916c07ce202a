import { radiusFor, spacingOf } from '../map/crowding.js';
import { paintDots, paintRing } from '../map/dots.js';
import { type Frame, onScreen, visibleIndexes } from '../map/view.js';
import type { Layers } from './layers.js';
import { paintSites } from './paint-sites.js';
import { type Place, siteOf } from './plan.js';

/** More than these would hide the points they explain. */
const MOST_SPOKES = 4_000;

function paintSpokes(frame: Frame, layers: Layers, shown: Uint32Array): void {
  const { context, theme } = frame;
  context.lineWidth = 1;
  for (const client of shown) {
    if (layers.isCutOff(client)) continue;
    const site = layers.plan.clients.site[client];
    context.strokeStyle = theme.palette[layers.siteColours[site]];
    context.beginPath();
    context.moveTo(...onScreen(frame, layers.clients, client));
    context.lineTo(...onScreen(frame, layers.sites, site));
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
  context.globalAlpha = 0.3 * opacity;
  if (shown.length <= MOST_SPOKES) paintSpokes(frame, layers, shown);
  context.globalAlpha = (shown.length <= MOST_SPOKES ? 0.9 : 0.75) * opacity;
  paintDots(frame, {
    points: layers.clients,
    shown,
    colours: theme.palette,
    colourOf: (client) => siteColours[plan.clients.site[client]],
    radius,
    sizeOf: layers.clientSize,
  });
  context.globalAlpha = 1;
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

/** With a place picked, its site's clients stand out and the others fade. */
export function paintPlan(frame: Frame, layers: Layers, picked: Place | undefined): void {
  const { plan } = layers;
  const site = siteOf(plan, picked);
  const shown = visibleIndexes(frame, layers.clients);
  const radius = radiusFor(spacingOf(frame, layers.clients, shown), 4);
  paintClients(frame, layers, shown, radius, site === undefined ? 1 : 0.3);
  paintCandidates(frame, layers, radius);
  if (site !== undefined) {
    const served = shown.filter((client) => plan.clients.site[client] === site);
    paintClients(frame, layers, served, radius, 1);
  }
  paintSites(frame, layers, site);
  if (!picked) return;
  const points = { site: layers.sites, client: layers.clients, candidate: layers.candidates };
  paintRing(frame, onScreen(frame, points[picked.kind], picked.index), 10);
}
