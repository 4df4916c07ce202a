// The studio's plain words for the command's settings. What each one does is said by its flag.
import type { Objective } from '@roundtable/facility-location';
import type { FileRole } from './types.js';

export const GOALS: Readonly<Record<Objective, string>> = {
  cost: 'Lowest cost',
  coverage: 'Most people within reach',
  fewest: 'Fewest sites',
  worst: 'Shortest worst trip',
};

export const FILE_ROLES: Readonly<Record<FileRole, string>> = {
  input: 'Places',
  sites: 'Candidate sites',
  clients: 'Client details',
  roads: 'Roads',
};

const LABELS: Readonly<Record<string, string>> = {
  ...FILE_ROLES,
  objective: 'Goal',
  open: 'Sites to open',
  openingCost: 'Cost of a site',
  costPerDistance: 'Cost of travel',
  maxDistance: 'Reach',
  unservedCost: 'Cost of unserved demand',
  capacity: 'Capacity of a site',
  capacitated: "Use the file's capacities",
  split: 'Share clients between sites',
  keep: 'Keep',
  forbid: 'Forbid',
  baseline: "Today's sites",
  gap: 'Gap that is enough',
  format: 'Layout',
  decimal: 'Decimal mark',
  sitesSheet: 'Sheet of the candidate sites',
  clientsSheet: 'Sheet of the client details',
  transpose: 'Rows are sites',
  unreachable: 'Value for no route',
  idColumn: 'Name',
  latColumn: 'Latitude',
  lonColumn: 'Longitude',
  costColumn: 'Opening cost',
  baselineColumn: 'Open today',
};

/** A setting without words of its own goes by its key: `timeLimit` is "Time limit". */
export function labelOf(key: string): string {
  const words = key.replace(/Column$/, '').replace(/[A-Z]/g, (one) => ` ${one.toLowerCase()}`);
  return LABELS[key] ?? words.replace(/^./, (first) => first.toUpperCase());
}

/** The settings in words, one to a line. */
export function describeSettings(settings: object, format: (value: number) => string): string[] {
  return Object.entries(settings).flatMap(([key, value]) => {
    if (key === 'objective' || value === undefined) return [];
    if (value === true) return labelOf(key);
    return `${labelOf(key)}: ${Array.isArray(value) ? shortList(value) : format(value)}`;
  });
}

export function shortList(ids: readonly string[], most = 6): string {
  const rest = ids.length - most;
  return rest > 1 ? `${ids.slice(0, most).join(', ')} and ${rest} more` : ids.join(', ');
}
