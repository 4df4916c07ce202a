import { element, find } from '../dom.js';
import { type Column, showTable } from '../table.js';
import { swatch } from '../theme.js';
import type { Numbers } from '../unpack.js';
import type { PlanMap } from './map.js';
import type { Place, Plan } from './plan.js';

/** The tables of sites and clients. With a map, a name leads to its place there. */
export function showLists(plan: Plan, map: PlanMap | undefined): void {
  const { open, clients } = plan;
  const unit = plan.distanceSuffix && ` (${plan.distanceSuffix.trim()})`;

  function names(heading: string, placeOf: (row: number) => Place): Column {
    const value = (row: number): string => {
      const { kind, index } = placeOf(row);
      return kind === 'site' ? plan.siteName(index) : plan.clientName(index);
    };
    if (!map) return { heading, value };
    const cell = (row: number): Node => {
      const place = placeOf(row);
      const button = element('button', 'link', value(row));
      if (place.kind === 'site') button.prepend(swatch(map.siteColours[place.index]));
      button.title = 'Show on the map';
      button.addEventListener('click', () => map.reveal(place));
      return button;
    };
    return { heading, value, cell };
  }

  const numbers = (heading: string, values: Numbers): Column => ({
    heading,
    value: (row) => values[row],
  });

  showTable(find(document, '#sites'), {
    rows: open.rank.length,
    sortedBy: 2,
    columns: [
      names('Site', (index) => ({ kind: 'site', index })),
      numbers('Clients', open.clients),
      numbers('Demand served', open.demand),
      numbers(`Mean distance${unit}`, open.meanDistance),
      numbers(`Longest distance${unit}`, open.longestDistance),
      numbers('Cost to open', open.openingCost),
      numbers('Cost to serve', open.connectionCost),
      { heading: 'Total cost', value: (row) => open.openingCost[row] + open.connectionCost[row] },
    ],
  });
  showTable(find(document, '#clients'), {
    rows: clients.site.length,
    sortedBy: 3,
    columns: [
      names('Client', (index) => ({ kind: 'client', index })),
      names('Served by', (row) => ({ kind: 'site', index: clients.site[row] })),
      numbers('Demand', clients.demand),
      numbers(`Distance${unit}`, clients.distance),
    ],
  });
}
