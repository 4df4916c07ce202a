// Cooper's alternation: clients go to their nearest sites, and sites to the medians of their clients.
import type { Work } from '../work.js';
import type { Field } from './field.js';
import { between, lengthOf, type Position, type Vector } from './surface.js';

const MOST_PASSES = 200;
const STEPS_PER_PASS = 4;
/** A site has come to rest when a step is this share of its first in the pass. */
const AT_REST = 0.05;

export interface FreePlan {
  /** The sites that are not kept. */
  readonly free: readonly Position[];
  readonly cost: number;
}

/** Offers `from`, and each plan after it, until a pass saves less than the share `worthwhile`. */
export function* alternate(
  field: Field,
  from: readonly Position[],
  worthwhile: number,
  offer: (plan: FreePlan) => void,
): Work {
  const { kept, surface, openingCost, freeCount } = field;
  let free = from;
  let before = Infinity;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const vectors = [...kept, ...free].map((position) => surface.vectorOf(position));
    const { sites, costs } = field.assign(vectors);
    const served = vectors.map((): number[] => []);
    for (let at = 0; at < sites.length; at++) served[sites[at]].push(at);
    const staying = free
      .map((position, at) => ({ position, clients: served[kept.length + at] }))
      .filter(({ clients }) => freeCount !== undefined || clients.length > 0);
    const travel = costs.reduce((sum, cost) => sum + cost, 0);
    const cost = travel + openingCost * (kept.length + staying.length);
    offer({ free: staying.map(({ position }) => position), cost });
    // Opening costs would hide what the positions can still save.
    if (!(before - travel > worthwhile * travel)) return;
    before = travel;
    free = staying.map(({ position, clients }) => towardsMedian(field, position, clients));
    yield;
  }
}

function towardsMedian(field: Field, from: Position, clients: readonly number[]): Position {
  if (clients.length === 0) return from;
  const { surface, cells } = field;
  let vector = surface.vectorOf(from);
  let firstWay = 0;
  for (let count = 0; count < STEPS_PER_PASS; count++) {
    const next = weiszfeldStep(field, vector, clients);
    if (typeof next === 'number') return field.positionOfClient(cells.members[next]);
    const way = between(vector, next);
    vector = next;
    firstWay ||= way;
    if (way <= AT_REST * firstWay) break;
  }
  return surface.positionOf(vector);
}

/**
 * Weiszfeld's step in the tangent plane. It replaces each distance by a parabola above it, which
 * stalls next to a client. So the client with the steepest parabola, the anchor, keeps its true
 * distance. If the step ends on the anchor, it returns that client's place in the order of the cells.
 */
function weiszfeldStep(
  { surface, cells }: Field,
  [x, y, z]: Vector,
  clients: readonly number[],
): Vector | number {
  const { coordinates, weights, dimension } = cells;
  const { isGlobe, embedding, scale } = surface;
  const rest = { x: 0, y: 0, z: 0, stiffness: 0 };
  const anchor = { x: 0, y: 0, z: 0, way: 1, weight: 0, at: clients[0] };
  const addToRest = (dx: number, dy: number, dz: number, stiffness: number): void => {
    rest.x += stiffness * dx;
    rest.y += stiffness * dy;
    rest.z += stiffness * dz;
    rest.stiffness += stiffness;
  };
  for (const at of clients) {
    let dx = coordinates[at * dimension] - x;
    let dy = coordinates[at * dimension + 1] - y;
    let dz = isGlobe ? coordinates[at * dimension + 2] - z : 0;
    const way = embedding.distance(dx * dx + dy * dy + dz * dz) / scale;
    if (isGlobe) {
      const up = dx * x + dy * y + dz * z;
      dx -= up * x;
      dy -= up * y;
      dz -= up * z;
      const stretch = way / (lengthOf(dx, dy, dz) || 1);
      dx *= stretch;
      dy *= stretch;
      dz *= stretch;
    }
    const weight = weights[at];
    if (way === anchor.way && dx === anchor.x && dy === anchor.y && dz === anchor.z) {
      anchor.weight += weight;
    } else if (weight * anchor.way > anchor.weight * way) {
      addToRest(anchor.x, anchor.y, anchor.z, anchor.weight / anchor.way);
      Object.assign(anchor, { x: dx, y: dy, z: dz, way, weight, at });
    } else if (way > 0) addToRest(dx, dy, dz, weight / way);
  }

  const pullX = rest.x - rest.stiffness * anchor.x;
  const pullY = rest.y - rest.stiffness * anchor.y;
  const pullZ = rest.z - rest.stiffness * anchor.z;
  const pull = lengthOf(pullX, pullY, pullZ);
  if (!(pull > anchor.weight)) return anchor.at;
  const share = (1 - anchor.weight / pull) / rest.stiffness;
  return surface.project(
    x + (anchor.x + share * pullX),
    y + (anchor.y + share * pullY),
    z + (anchor.z + share * pullZ),
  );
}
