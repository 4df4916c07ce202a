import type { MatrixDistances, PairDistances } from '@roundtable/metrics';
import type { Ruler } from './ruler.js';

export const areWhole = (values: Float64Array): boolean =>
  values.every((value) => value === Math.floor(value));

/** Completes a ruler whose distances are given, and whose rows are short enough to visit. */
export function tableRuler(
  table: Pick<Ruler, 'distance' | 'among' | 'isWhole'>,
  siteCount: number,
): Ruler {
  return {
    ...table,
    loads(bids, sites, limit) {
      const loads = new Float64Array(siteCount);
      const search = table.among(sites);
      for (const { client, price, weight } of sites.length > 0 ? bids : []) {
        // Beyond price ÷ weight a bid adds nothing, and a search of a graph need not go there.
        const reach = weight > 0 ? (price / weight) * (1 + 1e-12) : Infinity;
        search(client, Math.min(limit, reach), (site, distance) => {
          loads[site] += Math.max(0, price - weight * distance);
        });
      }
      return loads;
    },
    doubt: () => 0,
    overshoot: 0,
  };
}

function rowRuler(rowOf: (client: number) => Float64Array, width: number, isWhole: boolean): Ruler {
  return tableRuler(
    {
      distance: (client, site) => rowOf(client)[site],
      among: (sites) => (client, radius, visit) => {
        const row = rowOf(client);
        for (const site of sites) {
          if (row[site] <= radius && row[site] < Infinity) visit(site, row[site]);
        }
      },
      isWhole,
    },
    width,
  );
}

export function matrixRuler({ values }: MatrixDistances, width: number): Ruler {
  const rowOf = (client: number): Float64Array =>
    values.subarray(client * width, (client + 1) * width);
  return rowRuler(rowOf, width, areWhole(values));
}

export function pairRuler(
  { clients, sites, values }: PairDistances,
  clientCount: number,
  siteCount: number,
): Ruler {
  // Each client's pairs form a linked list.
  const last = new Int32Array(clientCount).fill(-1);
  const previous = new Int32Array(values.length);
  for (const [pair, client] of clients.entries()) {
    previous[pair] = last[client];
    last[client] = pair;
  }
  return tableRuler(
    {
      distance(client, site) {
        let pair = last[client];
        while (pair >= 0 && sites[pair] !== site) pair = previous[pair];
        return pair < 0 ? Infinity : values[pair];
      },
      among(chosen) {
        const members = new Set(chosen);
        return (client, radius, visit) => {
          for (let pair = last[client]; pair >= 0; pair = previous[pair]) {
            const isWithin = values[pair] <= radius && values[pair] < Infinity;
            if (isWithin && members.has(sites[pair])) visit(sites[pair], values[pair]);
          }
        };
      },
      isWhole: areWhole(values),
    },
    siteCount,
  );
}
