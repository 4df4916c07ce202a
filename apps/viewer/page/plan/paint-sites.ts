import { radiusFor, spacingOf } from '../map/crowding.js';
import { paintDots, traceCircle } from '../map/dots.js';
import { paintLabels } from '../map/labels.js';
import { type Frame, onScreen, type Points, visibleIndexes } from '../map/view.js';
import type { Layers } from './layers.js';

const MOST_LABELS = 150;
/** In pixels between sites. Any closer and they are plain dots; closer still, they fade. */
const ROOM_FOR_RINGS = 18;
const ROOM_FOR_DOTS = 7;

function paintCrowd(frame: Frame, points: Points, shown: Uint32Array, spacing: number): void {
  const { context, theme } = frame;
  const radius = radiusFor(0.7 * spacing, Infinity);
  const dots = { points, shown, colourOf: () => 0 };
  if (spacing < ROOM_FOR_DOTS) context.globalAlpha = (spacing / ROOM_FOR_DOTS) ** 2;
  else paintDots(frame, { ...dots, colours: [theme.paper], radius: radius + 0.8 });
  paintDots(frame, { ...dots, colours: [theme.ink], radius });
  context.globalAlpha = 1;
}

export function paintSites(frame: Frame, layers: Layers, pickedSite: number | undefined): void {
  const { context, theme } = frame;
  const { plan, sites, siteColours } = layers;
  const shown = visibleIndexes(frame, sites);
  const spacing = spacingOf(frame, sites, shown);
  if (spacing < ROOM_FOR_RINGS && shown.length > MOST_LABELS) {
    paintCrowd(frame, sites, shown, spacing);
    return;
  }
  const radius = radiusFor(0.85 * Math.max(spacing, ROOM_FOR_RINGS), 6.5);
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
