// The studio's plain words for the command's settings. What each one does is said by its flag.
import { allTerms } from '@roundtable/facility-location/question';
import type { FileRole } from './types.js';

export const FILE_ROLES: Readonly<Record<FileRole, string>> = {
  input: 'Places',
  sites: 'Candidate sites',
  clients: 'Client details',
  roads: 'Roads',
  moreSites: 'More candidate sites',
  keepSites: 'Sites that stay open',
};

/** For the settings of the reading. The solver's terms bring their own. */
const LABELS: Readonly<Record<string, string>> = {
  ...FILE_ROLES,
  format: 'Layout',
  decimal: 'Decimal mark',
  sitesSheet: 'Sheet of the candidate sites',
  keepSheet: 'Sheet of the sites that stay open',
  clientsSheet: 'Sheet of the client details',
  transpose: 'Rows are sites',
  unreachable: 'Value for no route',
  idColumn: 'Name',
  latColumn: 'Latitude',
  lonColumn: 'Longitude',
  costColumn: 'Opening cost',
  baselineColumn: 'Open today',
  keepColumn: 'Must stay open',
  forbidColumn: 'Must not open',
  totalCosts: 'Values are total costs',
  defaultCapacity: 'Capacity where blank',
  crs: 'Coordinate system',
};

/** A setting without words of its own goes by its key: `timeLimit` is "Time limit". */
export function labelOf(key: string): string {
  const words = key.replace(/Column$/, '').replace(/[A-Z]/g, (one) => ` ${one.toLowerCase()}`);
  return allTerms[key]?.label ?? LABELS[key] ?? words.replace(/^./, (first) => first.toUpperCase());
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
