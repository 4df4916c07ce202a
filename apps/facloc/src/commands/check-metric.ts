import { readProblem } from '@roundtable/formats';
import {
  checkMetric,
  limits,
  type MetricViolation,
  marksOn,
  type Problem,
  spaceOf,
} from '@roundtable/metrics';
import { EXIT, UsageError } from '../failure.js';
import type { SettingsOf } from '../flags/kinds.js';
import type { checkFlags } from '../flags/others.js';
import type { ReadingSettings } from '../flags/solving.js';
import { print, printJson, warn } from '../terminal/output.js';
import { counted } from '../terminal/wording.js';

type Settings = ReadingSettings & SettingsOf<typeof checkFlags>;

interface Finding {
  readonly isMetric: boolean;
  readonly message: string;
  readonly rule?: MetricViolation['rule'];
  /** The ids of the places that break the rule. A triangle's are from, via and to. */
  readonly places?: readonly string[];
}

export async function run(settings: Settings, input: string): Promise<number> {
  const { problem, warnings } = await readProblem(input, { ...settings, ignoreCosts: true });
  warn(warnings);
  const finding = examine(problem, settings.tolerance);
  if (settings.json) printJson(finding);
  else print([`${finding.isMetric ? 'A metric' : 'Not a metric'}: ${finding.message}`]);
  return finding.isMetric ? EXIT.done : EXIT.failed;
}

function examine(problem: Problem, tolerance: number | undefined): Finding {
  const { distances } = problem;
  if (distances.kind === 'graph' && distances.isDirected) {
    return { isMetric: false, message: 'some roads differ by direction.', rule: 'symmetry' };
  }
  if (distances.kind === 'graph') return { isMetric: true, message: 'shortest paths always are.' };
  // TSPLIB's geometries round, which can break the triangle inequality.
  if (distances.kind === 'points' && ['euclidean', 'great-circle'].includes(distances.geometry)) {
    return { isMetric: true, message: `${distances.geometry} distances always are.` };
  }
  const { ids } = problem.clients;
  const values = squareMatrixOf(problem);
  const { violation } = checkMetric(values, ids.length, { tolerance });
  if (!violation) {
    const message = `symmetry and the triangle inequality hold for ${counted(ids.length, 'place')}.`;
    return { isMetric: true, message };
  }
  const leg = (from: number, to: number): string => {
    const length = values[from * ids.length + to];
    return `"${ids[from]}" to "${ids[to]}" is ${length === Infinity ? 'unreachable' : length}`;
  };
  const places = violation.points.map((point) => ids[point]);
  return { isMetric: false, message: explain(violation, leg), rule: violation.rule, places };
}

function explain(
  { rule, points }: MetricViolation,
  leg: (from: number, to: number) => string,
): string {
  if (rule === 'triangle') {
    const [from, via, to] = points;
    return `${leg(from, to)}, but ${leg(from, via)} and ${leg(via, to)}.`;
  }
  const [from, to] = points;
  if (rule === 'symmetry') return `${leg(from, to)}, but ${leg(to, from)}.`;
  return `${leg(from, to)}, and must be ${rule === 'zero-diagonal' ? '0' : 'at least 0'}.`;
}

/** The distances among one set of places, with rows and columns in the order of the clients. */
function squareMatrixOf({ clients, sites, distances }: Problem): Float64Array {
  const n = clients.ids.length;
  if (distances.kind === 'matrix' && sites.ids.length === n) return distances.values;
  const places = new Map(clients.ids.map((id, place) => [id, place]));
  const placeOfSite = sites.ids.map((id) => places.get(id) ?? -1);
  if (sites.ids.length !== n || placeOfSite.includes(-1)) {
    throw new UsageError(
      `A metric is over one set of places, but the input's ${counted(n, 'client')} are not its ` +
        `${counted(sites.ids.length, 'site')}.`,
    );
  }
  if (n * n > limits.cells) {
    const most = Math.floor(Math.sqrt(limits.cells));
    throw new UsageError(`The check takes at most ${counted(most, 'place')}, not ${n}.`);
  }

  const space = spaceOf(distances, n, n);
  const everySite = marksOn(space.n, sites.ids.keys());
  const values = new Float64Array(n * n).fill(Infinity);
  for (let from = 0; from < n; from++) {
    // A table of trips seldom lists a place against itself.
    values[from * n + from] = 0;
    const hits = space.toSites.row(space.firstClient + from).within(everySite, Infinity);
    for (let hit = 0; hit < hits.count; hit++) {
      values[from * n + placeOfSite[hits.ranks[hit]]] = hits.distances[hit];
    }
  }
  return values;
}
