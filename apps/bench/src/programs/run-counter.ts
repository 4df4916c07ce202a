// Runs the trivial protocol, and prints the mean time of a round once the hosts are up.
import { run } from '@roundtable/core';
import { counter } from './counter.js';

const [transport, n, rounds] = [process.argv[2], Number(process.argv[3]), Number(process.argv[4])];
const times: number[] = [];
await run(counter, {
  n,
  instance: rounds,
  transport,
  onRound: () => times.push(performance.now()),
});
console.log(JSON.stringify({ msPerRound: (times[rounds - 1] - times[0]) / (rounds - 1) }));
