// node at-once.js COPIES ARGUMENTS…: runs copies of a Node program side by side.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

const [copies, ...words] = process.argv.slice(2);
const endings = Array.from({ length: Number(copies) }, () =>
  once(spawn(process.execPath, words, { stdio: 'ignore' }), 'exit'),
);
if ((await Promise.all(endings)).some(([code]) => code !== 0)) process.exitCode = 1;
