// A load that is bounded too low is a false proof, so both bounds over all positions are held to
// plain sums on a grid and up the hills.
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { isThorough } from '../../../test/support/thorough.js';
import { Field } from '../src/anywhere/field.js';
import { survey } from '../src/anywhere/survey.js';
import { modelOf } from '../src/model/model.js';
import { highestLoad } from '../src/verify/anywhere-loads.js';
import { formulas } from '../src/verify/formulas.js';
import { finish } from './support/finish.js';
import {
  demandKinds,
  highest,
  layouts,
  measure,
  problemOf,
  type Spot,
} from './support/free-sites.js';
import { PATIENT } from './support/problems.js';

const CASES = Number(process.env.ANYWHERE_CASES ?? (isThorough ? 27 : 6));

describe.for(layouts)('the highest load in $name', (layout) => {
  it('is never above its bounds, and not far below', PATIENT, () => {
    for (let seed = 0; seed < CASES; seed++) {
      const random = seedrandom(`${layout.name}/${seed}`);
      const count = [2, 9, 150][Math.floor(3 * random())];
      const spots = Array.from({ length: count }, () => layout.spot(random));
      const weights = spots.map((_, at) => demandKinds[seed % 3](random) || Number(at === 0));
      const span = Math.max(...spots.map((spot) => measure(layout, spots[0], spot))) || 1;
      const reach = span * 30 ** (0.2 - random());
      // Either all clients reach about as far, or all bid about as much.
      const prices = weights.map(
        (weight) => weight && (seed % 2 ? weight : 1) * reach * (0.5 + random()),
      );
      const highestUnder = (bids: ArrayLike<number>) => {
        const loadAt = (site: Spot) =>
          spots.reduce(
            (sum, spot, at) =>
              sum + Math.max(0, bids[at] - weights[at] * measure(layout, spot, site)),
            0,
          );
        return highest(layout, spots, loadAt, 20, 3);
      };
      const found = highestUnder(prices);

      const field = new Field(modelOf(problemOf(layout, spots, weights), { open: 1 }));
      for (const share of [0.3, 0.95, 1.5]) {
        const aim = {
          budget: share * found,
          tolerance: found * 1e-4 ** (0.25 + 0.75 * random()),
          sites: 1,
        };
        const { proof, peaks } = finish(survey(field, Float64Array.from(prices), aim));
        expect(proof?.load).toBeGreaterThanOrEqual(highestUnder(proof?.prices ?? []));
        if (share !== 0.95) expect(peaks.length > 0).toBe(share < 1);
      }

      const bidders = spots.flatMap((place, at) =>
        weights[at] > 0 ? { place, weight: weights[at], reach: prices[at] / weights[at] } : [],
      );
      const formula = formulas[layout.isGlobe ? 'great-circle' : 'euclidean'];
      for (const share of [0, 0.9999, 1.05]) {
        const bound = highestLoad(bidders, formula, layout.isGlobe, {
          claimed: share * found,
          sites: 1,
        });
        expect(bound).toBeGreaterThanOrEqual(found * (1 - 1e-12));
        expect(bound).toBeLessThan(1.1 * found);
      }
    }
  });
});
