const MAX_ATTEMPTS = 60;

/**
 * The λ at which the openings, each lowered by its step times λ and clipped to [0, 1], sum to
 * `wanted`. The sum is piecewise linear, so Newton's method inside a bracket soon lands on it.
 */
export function surchargeFor(
  wanted: number,
  sites: Int32Array,
  openings: Float64Array,
  steps: Float64Array,
  guess: number,
): number {
  let [low, high, surcharge] = [-Infinity, Infinity, guess];
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    let excess = -wanted;
    let slope = 0;
    for (let at = 0; at < sites.length; at++) {
      const opening = openings[sites[at]] - steps[sites[at]] * surcharge;
      if (opening <= 0) continue;
      excess += Math.min(1, opening);
      if (opening < 1) slope += steps[sites[at]];
    }
    if (Math.abs(excess) < 1e-9 * wanted) break;
    if (excess > 0) low = surcharge;
    else high = surcharge;
    const next =
      slope > 0
        ? surcharge + excess / slope
        : nextSlope(sites, openings, steps, surcharge, excess > 0);
    surcharge = next > low && next < high ? next : (low + high) / 2;
  }
  return Number.isFinite(surcharge) ? surcharge : guess;
}

/** From a flat stretch, the nearest λ in the given direction at which some site is half open. */
function nextSlope(
  sites: Int32Array,
  openings: Float64Array,
  steps: Float64Array,
  from: number,
  upwards: boolean,
): number {
  let nearest = upwards ? Infinity : -Infinity;
  for (const site of sites) {
    const half = (openings[site] - 0.5) / steps[site];
    if (upwards ? half > from && half < nearest : half < from && half > nearest) nearest = half;
  }
  return nearest;
}
