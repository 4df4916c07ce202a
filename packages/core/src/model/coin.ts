import { mix } from '../support/hash.js';
import { randomStream } from '../support/random.js';

/** For a round, a number in [0, 1) for each link. It is the same on whichever host it is drawn. */
export type Coin = (round: number) => (from: number, to: number) => number;

/** Coins for different purposes are independent. */
export function coinFor(seed: number | string, purpose: string): Coin {
  const own = Math.floor(randomStream(seed, purpose)() * 2 ** 32);
  return (round) => {
    const key = mix(mix(own, round), 0);
    // The extra mixing keeps neighbouring ranks from sharing their luck.
    return (from, to) => (mix(mix(mix(mix(key, from), 0), to), 0) >>> 0) / 2 ** 32;
  };
}
