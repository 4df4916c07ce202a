// The studio's plain words for the command's settings. What each one does is said by its flag.
import type { ServiceLevel } from '@roundtable/facility-location';
import { allTerms } from '@roundtable/facility-location/question';
import type { FileRole } from './types.js';

export const FILE_ROLES: Readonly<Record<FileRole, string>> = {
  input: 'Places',
  sites: 'Candidate sites',
  clients: 'Client details',
  roads: 'Roads',
  moreSites: 'More candidate sites',
  keepSites: 'Sites that stay open',
  suppliers: 'Suppliers',
};

/** For the settings of the reading. The solver's terms bring their own. */
const LABELS: Readonly<Record<string, string>> = {
  ...FILE_ROLES,
  format: 'Layout',
  decimal: 'Decimal mark',
  sitesSheet: 'Sheet of the candidate sites',
  keepSheet: 'Sheet of the sites that stay open',
  clientsSheet: 'Sheet of the client details',
  suppliersSheet: 'Sheet of the suppliers',
  transpose: 'Rows are sites',
  unreachable: 'Value for no route',
  idColumn: 'Name',
  latColumn: 'Latitude',
  lonColumn: 'Longitude',
  costColumn: 'Opening cost',
  baselineColumn: 'Open today',
  keepColumn: 'Must stay open',
  forbidColumn: 'Must not open',
  handlingColumn: 'Handling cost',
  minLoadColumn: 'Least load',
  minLoadScale: 'Least load scale',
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
    if (allTerms[key]?.kind === 'serviceLevels') {
      return (value as ServiceLevel[]).map(
        ({ share, within }) => `Service level: ${format(100 * share)}% within ${format(within)}`,
      );
    }
    return `${labelOf(key)}: ${Array.isArray(value) ? shortList(value) : format(value)}`;
  });
}

export function shortList(ids: readonly string[], most = 6): string {
  const rest = ids.length - most;
  return rest > 1 ? `${ids.slice(0, most).join(', ')} and ${rest} more` : ids.join(', ');
}
