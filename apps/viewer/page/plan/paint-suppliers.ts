import type { Label } from '../map/labels.js';
import { type Frame, onScreen, visibleIndexes } from '../map/view.js';
import type { Layers } from './layers.js';

/** In pixels, from a supplier's centre to its corners. */
const REACH = 9;

export function paintSupplyLegs(frame: Frame, layers: Layers): void {
  const { context, theme } = frame;
  const { ruled, firstExtra } = layers.plan;
  context.strokeStyle = theme.ink;
  context.lineWidth = 1.75;
  context.globalAlpha = 0.6;
  for (const [site, rank] of Array.from(ruled.supplierRank ?? []).entries()) {
    if (layers.isCutFromSupplier(site)) continue;
    context.beginPath();
    context.moveTo(...onScreen(frame, layers.suppliers, rank - firstExtra));
    context.lineTo(...onScreen(frame, layers.sites, site));
    context.stroke();
  }
  context.globalAlpha = 1;
}

/** Draws each supplier as a diamond, and returns their labels. */
export function paintSuppliers(frame: Frame, { suppliers, plan }: Layers): Label[] {
  const { context, theme } = frame;
  return Array.from(visibleIndexes(frame, suppliers), (supplier) => {
    const [x, y] = onScreen(frame, suppliers, supplier);
    context.beginPath();
    context.moveTo(x, y - REACH);
    context.lineTo(x + REACH, y);
    context.lineTo(x, y + REACH);
    context.lineTo(x - REACH, y);
    context.closePath();
    context.fillStyle = theme.ink;
    context.fill();
    context.strokeStyle = theme.paper;
    context.lineWidth = 1.5;
    context.stroke();
    return { text: plan.rankName(plan.firstExtra + supplier), at: [x, y], radius: REACH };
  });
}
