// The flags of the commands other than solve.
import { costKinds } from './choices.js';
import { amount, choice, count, file, text, toggle } from './kinds.js';
import { textFlags } from './reading.js';
import { configFlag, runFlags, seedFlag, traceFlag, transportUrl } from './running.js';

const json = toggle('print the answer as JSON, and nothing else');

export const verifyFlags = {
  strict: toggle('fail unless the certificate alone proves the stated bound'),
  json,
};

export const hostFlags = {
  transport: transportUrl('the broker, such as nats://broker:4222'),
  name: text('name', 'what logs and errors call this host (default machine:pid)'),
  rows: file("this host's own rows of the matrix, for solve --private-rows"),
  firstRow: count('K', 'the row of the whole matrix that --rows begins with, from 1'),
  out: file('after each solve, write the plan for the nodes of --rows as .csv or .json'),
  config: configFlag,
};

export const generateFlags = {
  n: count('N', 'the number of points or vertices'),
  seed: seedFlag,
  dimension: count('D', 'for uniform, clustered and grid (default 2)'),
  costs: choice(costKinds, "a problem's opening costs, by default the first"),
  openingCost: amount('X', 'their typical size (default: about one site in twenty opens)'),
  graph: file('for one-two: an edge list to take in place of a random graph'),
  degree: amount('D', "a graph's mean degree (default 10)"),
  out: file('write here and not to standard output'),
};

export const rulingSetFlags = {
  ...runFlags,
  ...textFlags,
  config: configFlag,
  json,
  report: file('write an HTML page that replays the run'),
  trace: traceFlag,
};

export const replayFlags = {
  out: file('the HTML page to write'),
  title: text('text', "the page's heading (default: the protocol's name)"),
};

export const studioFlags = {
  out: file('the HTML page to write, which is then not opened (default studio.html)'),
};

export const checkFlags = {
  tolerance: amount('T', 'the share by which a distance may be too long (default 1e-9)'),
  json,
};
