/**
 * What every node does in a round: broadcast, write to one node, write to each node, or nothing.
 * With `throw` and `breach` the last node fails.
 */
export type Act = 'shout' | 'whisper' | 'flood' | 'rest' | 'throw' | 'breach';

/** The instance of the suite's protocol. */
export interface Script {
  /** One per round. */
  readonly acts: readonly Act[];
  /** One per node. */
  readonly values: Float64Array;
  /** Makes the instance large. Its last byte enters every hash. */
  readonly ballast: Uint8Array;
}

export interface Outcome {
  readonly outputs: readonly number[];
  readonly rounds: number;
  readonly messages: number;
  readonly words: number;
}

export function script(n: number, acts: readonly Act[], ballastBytes = 1): Script {
  const values = Float64Array.from({ length: n }, (_, rank) => 1000 * n + rank);
  return { acts, values, ballast: new Uint8Array(ballastBytes).fill(7) };
}

export function fold(hash: number, ...words: readonly (number | undefined)[]): number {
  return words.reduce<number>((sum, word = 0) => (sum * 31 + word + 1) % 2_147_483_647, hash);
}

/** What a script must give, worked out without the engine or any transport. */
export function outcomeOf({ acts, values, ballast }: Script): Outcome {
  const n = values.length;
  let hashes = Array.from(values, (value) => fold(0, value, ballast.at(-1)));
  let messages = 0;
  let words = 0;
  for (const [at, act] of acts.entries()) {
    const round = at + 1;
    const said = hashes;
    hashes = said.map((hash, rank) => {
      if (act === 'shout') return said.reduce((sum, value, from) => fold(sum, from, value), hash);
      if (act === 'flood') {
        return said.reduce((sum, value, from) => fold(sum, from, value, rank, from, round), hash);
      }
      const from = (rank + n - (round % n)) % n;
      return act === 'whisper' ? fold(hash, from, said[from]) : hash;
    });
    const whispers = act === 'whisper' && round % n !== 0 ? n : 0;
    const sent = act === 'shout' || act === 'flood' ? n * (n - 1) : whispers;
    messages += sent;
    words += act === 'flood' ? 4 * sent : sent;
  }
  return { outputs: hashes, rounds: acts.length, messages, words };
}
