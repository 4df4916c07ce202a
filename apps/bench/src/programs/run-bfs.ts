// Builds a BFS tree on a random regular network, and prints what it sent and how long the run took.
import { run } from '@roundtable/core';
import { generateGraph } from '@roundtable/metrics';
import { bfsTree } from '@roundtable/protocols';

const [transport, n, degree] = [process.argv[2], Number(process.argv[3]), Number(process.argv[4])];
const network = generateGraph('regular', { n, degree });
const startedAt = performance.now();
const { rounds, messages } = await run(bfsTree, { network, transport });
console.log(JSON.stringify({ rounds, messages, seconds: (performance.now() - startedAt) / 1000 }));
