// Solves a large network with one rule, or the same question without it, and prints the proven gap.
import { solve } from '@roundtable/facility-location';
import { networkOf, SINGLE_RULES } from '../benchmarks/rule-cases.js';

const [name, without] = process.argv.slice(2);
const network = networkOf('uniform', 20_000, 500, 50, 1);
const { problem, terms } = SINGLE_RULES[name](network);
const { objective, maxDistance } = terms;
const { gap } = await (without
  ? solve(network.problem, { objective, maxDistance })
  : solve(problem, terms));
console.log(gap);
