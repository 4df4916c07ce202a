// Lights the states of the statechart in which nodes are.
import type { ReplayData } from '../../src/data/types.js';
import { formatNumber } from '../../src/format.js';
import type { Nodes } from './nodes.js';
import type { Moment } from './timeline.js';

/** Brings a box into view by scrolling the chart alone, and never the page. */
function reveal(frame: Element, box: Element): void {
  const [outer, inner] = [frame, box].map((part) => part.getBoundingClientRect());
  if (inner.left < outer.left || inner.right > outer.right) {
    frame.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    frame.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
}

/** `frame` holds one drawing of the chart. */
export function lightStates(
  frame: Element,
  { boxesOf }: ReplayData,
  nodes: Nodes,
  { round, states }: Moment,
  picked: number | undefined,
): void {
  const own = picked === undefined ? [] : (boxesOf[states[picked]] ?? []);
  let focus: { box: Element; weight: number } | undefined;
  for (const box of frame.querySelectorAll<SVGGElement>('.state')) {
    const index = Number(box.dataset.box);
    const inside = [...round.population.entries()]
      .filter(([state, count]) => count > 0 && boxesOf[state].includes(index))
      .sort(([, a], [, b]) => b - a);
    const total = inside.reduce((sum, [, count]) => sum + count, 0);
    box.classList.toggle('lit', total > 0);
    box.classList.toggle('own', own.includes(index));
    box.style.color = total > 0 ? `var(--colour-${nodes.stateColours[inside[0][0]]})` : '';
    const counter = box.querySelector('.population');
    if (!counter) continue;
    counter.textContent = total > 0 ? formatNumber(total) : '';
    // Finished nodes pile up, but it is the others that the reader follows.
    const weight = own.includes(index) ? Infinity : box.matches('.final') ? 1 - 1 / total : total;
    if (total > 0 && weight > (focus?.weight ?? -1)) focus = { box, weight };
  }
  if (focus) reveal(frame, focus.box);
}
