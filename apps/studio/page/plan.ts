// Shows a plan with the report's own sections, map and tables.
import type { PlanView } from '../src/types.js';
import { inPlainWords } from './messages.js';
import type { SiteLists } from './site-lists.js';
import {
  type Frame,
  find,
  onScreen,
  type Plan,
  type Plane,
  type PlanMap,
  planeOf,
  planOf,
  showLists,
  showPlanMap,
} from './viewer.js';

const MARK = 11;

/** The viewer's markup, in which it has escaped every name. Its warnings get links to controls. */
export function parse(html: string): DocumentFragment {
  const template = document.createElement('template');
  template.innerHTML = html;
  for (const warning of template.content.querySelectorAll('.notice li')) {
    warning.replaceChildren(...inPlainWords(warning.textContent));
  }
  return template.content;
}

export class PlanDisplay {
  /** It lasts as long as the places do, and with it the camera, the focus and a drag under way. */
  private drawn: { readonly key: string; readonly map: PlanMap } | undefined;

  constructor(private readonly sites: SiteLists) {}

  /** A plan that is still improving gets only its figures and its map. */
  show(view: PlanView | undefined, isFinal = true): void {
    const [above, holder, below] = ['#plan', '#map-holder', '#details'].map((id) =>
      find(document, id),
    );
    find(document, '#no-plan').hidden = view !== undefined;
    above.replaceChildren();
    below.replaceChildren();
    if (view?.key !== this.drawn?.key) {
      this.drawn = undefined;
      this.sites.pick(undefined);
      holder.replaceChildren();
    }
    if (!view) return;

    const sections = [...parse(view.html).children];
    // Without a map, the list of sites is what there is to see.
    const middle = sections.findIndex(({ id }) => id === 'map' || id === 'sites');
    const plan = planOf(view.data.plan);
    const { places } = view.data;
    above.append(...sections.slice(0, places || !isFinal ? middle : middle + 1));
    if (this.drawn) this.drawn.map.show(plan);
    else if (places) {
      holder.append(sections[middle]);
      this.drawn = { key: view.key, map: this.drawMap(plan, planeOf(places)) };
    }
    if (!isFinal) return;
    below.append(...sections.slice(middle + 1));
    showLists(plan, this.drawn?.map);
  }

  repaint(): void {
    document.querySelector('#plan-map')?.dispatchEvent(new Event('repaint'));
  }

  private drawMap(plan: Plan, plane: Plane): PlanMap {
    find(document, '#plan-map').append(this.sites.bar);
    const paintOverlay = (frame: Frame): void => this.paintMarks(frame, plan, plane);
    return showPlanMap(plan, { ...plane, paintOverlay }, (rank) =>
      this.sites.pick(rank === undefined ? undefined : plan.rankName(rank)),
    );
  }

  /** A frame around each kept site, and a barred ring on each forbidden one. */
  private paintMarks(
    frame: Frame,
    { firstClient, firstExtra, rankName }: Plan,
    plane: Plane,
  ): void {
    const { keep, forbid } = this.sites.lists;
    if (keep.size + forbid.size === 0) return;
    const { context, theme } = frame;
    context.lineWidth = 2.5;
    for (let rank = 0; rank < (firstClient || firstExtra); rank++) {
      const id = rankName(rank);
      if (!keep.has(id) && !forbid.has(id)) continue;
      const [x, y] = onScreen(frame, plane, rank);
      context.strokeStyle = keep.has(id) ? theme.ink : theme.danger;
      context.beginPath();
      if (keep.has(id)) context.rect(x - MARK, y - MARK, 2 * MARK, 2 * MARK);
      else {
        context.arc(x, y, MARK, -Math.PI / 4, (7 * Math.PI) / 4);
        context.lineTo(x - MARK * Math.SQRT1_2, y + MARK * Math.SQRT1_2);
      }
      context.stroke();
    }
  }
}
