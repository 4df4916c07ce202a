import { radiusFor, spacingOf } from '../map/crowding.js';
import { paintDots, traceCircle } from '../map/dots.js';
import { type Label, paintLabels } from '../map/labels.js';
import { type Frame, onScreen, type Points, visibleIndexes } from '../map/view.js';
import type { Layers } from './layers.js';
import { paintSuppliers, paintSupplyLegs } from './paint-suppliers.js';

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

/** Crosses out the sites that close, and returns their labels. */
function paintClosing(frame: Frame, { closing, plan }: Layers, radius: number): Label[] {
  const { context, theme } = frame;
  const arm = 0.8 * radius;
  return Array.from(visibleIndexes(frame, closing), (site) => {
    const [x, y] = onScreen(frame, closing, site);
    context.beginPath();
    for (const side of [-arm, arm]) {
      context.moveTo(x - arm, y - side);
      context.lineTo(x + arm, y + side);
    }
    for (const [colour, width] of [
      [theme.paper, 0.8],
      [theme.danger, 0.4],
    ] as const) {
      context.strokeStyle = colour;
      context.lineWidth = width * radius;
      context.stroke();
    }
    return { text: plan.rankName(closing.rank[site]), at: [x, y], radius };
  });
}

export function paintSites(frame: Frame, layers: Layers, pickedSite: number | undefined): void {
  const { context, theme } = frame;
  const { plan, sites, siteColours } = layers;
  paintSupplyLegs(frame, layers);
  const suppliers = paintSuppliers(frame, layers);
  const shown = visibleIndexes(frame, sites);
  const spacing = spacingOf(frame, sites, shown);
  if (spacing < ROOM_FOR_RINGS && shown.length > MOST_LABELS) {
    paintCrowd(frame, sites, shown, spacing);
    return;
  }
  const radius = radiusFor(0.85 * Math.max(spacing, ROOM_FOR_RINGS), 6.5);
  const closing = paintClosing(frame, layers, radius);
  const outerRadius = (site: number): number => (layers.isNew(site) ? 1.6 : 1) * radius;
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
    if (!layers.isNew(site)) continue;
    traceCircle(context, onScreen(frame, sites, site), outerRadius(site));
    context.lineWidth = 0.2 * radius;
    context.stroke();
  }
  if (shown.length > MOST_LABELS) return;
  const priority = (site: number): number =>
    site === pickedSite ? Infinity : plan.open.demand[site];
  const labels = Array.from(shown)
    .sort((a, b) => priority(b) - priority(a))
    .map((site) => ({
      text: plan.siteName(site),
      at: onScreen(frame, sites, site),
      radius: outerRadius(site),
    }));
  paintLabels(frame, [...labels, ...[...suppliers, ...closing].slice(0, MOST_LABELS)]);
}
