/** Distances this many times longer than all others stand for "no route". */
const PLACEHOLDER_JUMP = 8;

/**
 * If the longest distances up to `limit` look like placeholders, such as 999999, the longest below
 * them. Only the search takes this hint: costs and bounds use every distance as given.
 */
export function belowPlaceholders(
  distances: Readonly<Float64Array>,
  limit: number,
): number | undefined {
  const longestUpTo = (most: number): number => {
    let longest = -1;
    for (let at = 0; at < distances.length; at++) {
      if (distances[at] > longest && distances[at] <= most) longest = distances[at];
    }
    return longest;
  };
  const longest = longestUpTo(Math.min(limit, Number.MAX_VALUE));
  const below = longestUpTo(longest / 2);
  return below >= 0 && longest > PLACEHOLDER_JUMP * (below || 10) ? below : undefined;
}
