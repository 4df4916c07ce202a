// What became of each message on each link.
import type { TraceMessage } from '@roundtable/core';
import type { RoundData } from '../../src/data/types.js';
import type { Nodes } from './nodes.js';

/** One copy of a message on its way between two slots. Times are positions of the slider. */
export interface Flight {
  readonly message: TraceMessage;
  readonly from: number;
  readonly to: number;
  readonly leaves: number;
  /** For a lost message, when it was due. It may lie beyond the end of the run. */
  readonly lands: number;
  /** `doubled` is the second copy of a message that arrived twice. */
  readonly fate: 'prompt' | 'late' | 'doubled' | 'lost';
}

/** Those under way in any round from `first` to `last`, unless they are more than `most`. */
export type FlightsIn = (
  first: number,
  last: number,
  picked: number | undefined,
  most: number,
) => Flight[] | undefined;

/** Among more nodes than these, a broadcast is followed only on the links where it goes wrong. */
const MOST_LISTENERS = 128;

/** The rounds in which a message that is not lost reaches a node. */
function arrivalsOf(message: TraceMessage, rank: number, round: number): readonly number[] {
  return message.arrivals?.find(({ to }) => to === rank)?.rounds ?? [round + 1];
}

/** Round 1 is at position 0. */
const positionOf = (round: number): number => round - 1;

function copiesOf(
  message: TraceMessage,
  rank: number,
  round: number,
): Pick<Flight, 'lands' | 'fate'>[] {
  if (message.lost?.includes(rank)) return [{ lands: positionOf(round + 1), fate: 'lost' }];
  return arrivalsOf(message, rank, round).map((arrival, copy) => ({
    lands: positionOf(arrival),
    fate: copy > 0 ? 'doubled' : arrival > round + 1 ? 'late' : 'prompt',
  }));
}

/** The most rounds that any message takes. */
function longestFlight(rounds: readonly RoundData[]): number {
  let longest = 1;
  for (const { round, sent = [] } of rounds) {
    for (const { rounds: arrivals } of sent.flatMap((message) => message.arrivals ?? [])) {
      longest = Math.max(longest, ...arrivals.map((arrival) => arrival - round));
    }
  }
  return longest;
}

export function trackFlights(rounds: readonly RoundData[], { ranks, slots }: Nodes): FlightsIn {
  const longest = longestFlight(rounds);

  function audienceOf(
    { to, lost = [], arrivals = [] }: TraceMessage,
    picked: number | undefined,
  ): Iterable<number> {
    if (to !== null) return [to];
    if (picked !== undefined || ranks.length <= MOST_LISTENERS) return ranks;
    return [...lost, ...arrivals.map((arrival) => arrival.to)];
  }

  return (first, last, picked, most) => {
    const flights: Flight[] = [];
    for (let leaves = Math.max(0, first + 1 - longest); leaves <= last; leaves++) {
      const { round, sent = [] } = rounds[leaves];
      for (const message of sent) {
        const from = slots.get(message.from);
        if (from === undefined) continue;
        for (const rank of audienceOf(message, picked)) {
          const to = slots.get(rank);
          // A node hears its own broadcast, but over no link.
          if (to === undefined || (to === from && message.to === null)) continue;
          if (picked !== undefined && picked !== from && picked !== to) continue;
          for (const copy of copiesOf(message, rank, round)) {
            if (copy.lands > first) flights.push({ message, from, to, leaves, ...copy });
          }
        }
        if (flights.length > most) return undefined;
      }
    }
    return flights;
  };
}
