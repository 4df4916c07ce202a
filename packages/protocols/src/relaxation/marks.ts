import type { Marks } from '@roundtable/metrics';

/** The inverse of `marksOn`. */
export function ranksOf(marks: Marks): number[] {
  const ranks: number[] = [];
  for (let rank = 0; rank < marks.length; rank++) if (marks[rank] === 0) ranks.push(rank);
  return ranks;
}
