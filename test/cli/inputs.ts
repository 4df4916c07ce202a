import { readFileSync } from 'node:fs';
import { CITIES } from '../support/facloc.js';

/** Two clusters on a line. At an opening cost of 10 the optimum opens B and E, and costs 24. */
export const LINE = 'name,x,y\nA,1000,0\nB,1001,0\nC,1002,0\nD,1100,0\nE,1101,0\nF,1102,0\n';

export function largestCities(count: number): string {
  const lines = readFileSync(CITIES, 'utf8').split('\n');
  return `${lines.slice(0, count + 1).join('\n')}\n`;
}

/** Whole numbers from `least` to twice that, which differ by direction. */
export function randomMatrix(n: number, least: number, diagonal?: number): number[][] {
  let state = 1;
  const next = (): number => {
    state = (state * 48271) % 2147483647;
    return least + (state % least);
  };
  return Array.from({ length: n }, (_, row) =>
    Array.from({ length: n }, (_, column) => (row === column ? (diagonal ?? next()) : next())),
  );
}

export function asText(rows: readonly (readonly (number | string)[])[]): string {
  return `${rows.join('\n')}\n`;
}

/** Three towns on a line, with a depot at either end and one between. */
export const NETWORK = {
  'towns.csv': 'name,x,y,demand,reach\nAsh,0,0,30,50\nBirch,10,0,10,50\nCedar,100,0,10,50\n',
  'depots.csv':
    'name,x,y,cost,region,fee\nWest,0,0,100,outer,1\nMid,50,0,50,,2\nEast,100,0,300,outer,3\n',
  'suppliers.csv': 'name,x,y\nMill,0,10\n',
};
