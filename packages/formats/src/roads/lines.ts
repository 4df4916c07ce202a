// A map layer's lines as streets.
import { InputError } from '@roundtable/metrics';
import type { Context } from '../reading.js';
import type { Features } from '../tables/layers/features.js';
import { toDegrees } from '../tables/layers/projection.js';
import { type Position, shapeOf } from '../tables/layers/shapes.js';
import type { Projection } from '../tables/layers/systems/contract.js';
import { passagesOf } from './line-rules.js';
import { OSM_CREDIT } from './osm.js';
import type { Travel } from './rules.js';
import { Streets } from './streets.js';

/** Points that agree to about a centimetre are one node. */
const GRAIN = { degrees: 1e-7, metres: 0.01 };

export async function streetsOfLines(
  features: Features,
  travel: Travel,
  isTimed: boolean,
  context: Context,
): Promise<{ streets: Streets; project: Projection | undefined }> {
  const { name, records, geometries = [] } = features;
  const { warnings } = context;
  const lines = geometries.map((geometry) => shapeOf(geometry).lines);
  const starts = lines.flatMap((parts) => parts.map((line) => line[0]));
  if (starts.length === 0)
    throw new InputError(`${name} has no lines. Give --roads a layer of roads.`);
  const project = (await toDegrees(features, starts, context))?.project;
  if (!project) warnings.push(`${name}: that unit was taken for metres.`);

  const { passages, isFromOsm } = passagesOf(name, records, travel, isTimed, warnings);
  const streets = new Streets(name, !project, isFromOsm ? OSM_CREDIT : undefined);
  const grain = project ? GRAIN.degrees : GRAIN.metres;
  const nodes = new Map<string, number>();
  const nodeAt = (position: Position, feature: number): number => {
    const [x, y] = project?.(position) ?? position;
    if (!Number.isFinite(x + y) || (project && Math.abs(y) > 90)) {
      throw new InputError(
        `${name}, feature ${feature + 1}: ${position.join(', ')} is not on the globe. Export the roads in WGS 84.`,
      );
    }
    const key = `${Math.round(x / grain)} ${Math.round(y / grain)}`;
    const node = nodes.get(key) ?? streets.addNode(x, y);
    nodes.set(key, node);
    return node;
  };
  passages.forEach((passage, feature) => {
    if (!passage) return;
    const first = streets.from.length;
    for (const line of lines[feature]) {
      const path = line.map((position) => nodeAt(position, feature));
      for (let at = 1; at < path.length; at++) streets.addSegment(path[at - 1], path[at], passage);
    }
    streets.keepTimetable(first);
  });
  return { streets, project };
}
