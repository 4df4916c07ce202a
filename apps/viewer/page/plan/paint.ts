import { paintDots, paintRing, radiusFor, spacingOf, traceCircle } from '../map/dots.js';
import { paintLabels } from '../map/labels.js';
import { type Frame, onScreen, visibleIndexes } from '../map/view.js';
import type { Layers } from './layers.js';
import { type Place, siteOf } from './plan.js';

/** More than these would hide the points they explain. */
const MOST_SPOKES = 4_000;
const MOST_LABELS = 150;
const SMALLEST_RINGED_SITE = 3.5;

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
  context.globalAlpha = 0.9 * opacity;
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

function paintSites(frame: Frame, layers: Layers, pickedSite: number | undefined): void {
  const { context, theme } = frame;
  const { plan, sites, siteColours } = layers;
  const shown = visibleIndexes(frame, sites);
  const radius = radiusFor(0.85 * spacingOf(frame, sites, shown), 6.5);
  if (radius < SMALLEST_RINGED_SITE) {
    const dots = { points: sites, shown, colourOf: () => 0 };
    if (radius > SMALLEST_RINGED_SITE / 2)
      paintDots(frame, { ...dots, colours: [theme.paper], radius: 0.8 * radius + 0.8 });
    paintDots(frame, { ...dots, colours: [theme.ink], radius: 0.8 * radius });
    return;
  }
  for (const site of shown) {
    traceCircle(context, onScreen(frame, sites, site), radius);
    context.strokeStyle = theme.paper;
    context.lineWidth = 0.7 * radius;
    context.stroke();
    context.fillStyle = theme.palette[siteColours[site]];
    context.fill();
    context.strokeStyle = theme.ink;
    context.lineWidth = 0.3 * radius;
    context.stroke();
  }
  if (shown.length > MOST_LABELS) return;
  const priority = (site: number): number =>
    site === pickedSite ? Infinity : plan.open.demand[site];
  const labels = Array.from(shown)
    .sort((a, b) => priority(b) - priority(a))
    .map((site) => ({ text: plan.siteName(site), at: onScreen(frame, sites, site), radius }));
  paintLabels(frame, labels);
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
