import type { PointDistances } from '@roundtable/metrics';
import { type Cells, clientCells, embeddedIn } from '../model/cells.js';
import { type Model, modelOf } from '../model/model.js';
import { lengthOf, type Position, positionAt, Surface, type Vector } from './surface.js';

/** A cell of so few clients is searched one by one. */
const FEW_CLIENTS = 12;

/** The question that free sites answer: a model's clients and terms, without its candidates. */
export class Field {
  readonly surface: Surface;
  /** The clients that have a weight. A place in their order changes whenever a cell is halved. */
  readonly cells: Cells;
  readonly kept: readonly Position[];
  readonly openingCost: number;
  /** How many free sites must open, or undefined if any number will do. */
  readonly freeCount: number | undefined;
  /** By client: what it pays at its nearest kept site, and so the most that its price can earn. */
  readonly ceilings: Float64Array;
  private readonly points: PointDistances;

  constructor(readonly model: Model) {
    const { kept, sitesWanted, weights } = model;
    this.points = model.distances as PointDistances;
    this.surface = new Surface(embeddedIn(model));
    this.cells = clientCells(model);
    this.kept = kept.map((site) => this.positionOfSite(site));
    this.openingCost = model.openingCosts[0];
    this.freeCount = sitesWanted ? sitesWanted - kept.length : undefined;
    this.ceilings = weights.map((weight) => (weight > 0 ? Infinity : 0));
    if (kept.length === 0) return;
    const { costs } = this.assign(this.kept.map((position) => this.surface.vectorOf(position)));
    for (const [at, client] of this.cells.members.entries()) this.ceilings[client] = costs[at];
  }

  positionOfSite(site: number): Position {
    return positionAt(this.points.sites ?? this.points.clients, site);
  }

  positionOfClient(client: number): Position {
    const position = positionAt(this.points.clients, client);
    // The mean of a cell on the date line may lie beyond it.
    return this.model.isLevel ? this.surface.wrapped(position) : position;
  }

  /** An ordinary model of these clients, whose sites are the kept ones and then `free`. */
  modelWith(free: readonly Position[]): Model {
    const { clientIds, weights, sitesWanted } = this.model;
    const positions = [...this.kept, ...free];
    const ids = positions.map((_, site) => `${site}`);
    return modelOf(
      {
        clients: { ids: clientIds, demands: weights },
        sites: { ids },
        distances: { ...this.points, sites: Float64Array.from(positions.flat()) },
      },
      {
        open: sitesWanted || undefined,
        openingCost: this.openingCost,
        keep: ids.slice(0, this.kept.length),
      },
    );
  }

  /** In the order of the cells: each client's nearest of these sites, and what it pays there. */
  assign(vectors: readonly Vector[]): { sites: Int32Array; costs: Float64Array } {
    const { cells } = this;
    const { dimension, coordinates, weights } = cells;
    const { embedding } = this.surface;
    const sites = new Int32Array(weights.length);
    const costs = new Float64Array(weights.length);
    const away = (values: Float64Array, at: number, site: number): number =>
      lengthOf(
        values[at * dimension] - vectors[site][0],
        values[at * dimension + 1] - vectors[site][1],
        dimension === 3 ? values[at * dimension + 2] - vectors[site][2] : 0,
      );

    const waiting = [{ cell: 0, rivals: [...vectors.keys()] }];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { cell } = next;
      const ways = next.rivals.map((site) => away(cells.centres, cell, site));
      const within = ways.reduce((a, b) => Math.min(a, b)) + 2 * cells.radius[cell];
      const rivals = next.rivals.filter((_, at) => ways[at] <= within);
      const isMany = cells.end[cell] - cells.start[cell] > FEW_CLIENTS;
      if (rivals.length > 1 && isMany && cells.radius[cell] > 0) {
        const half = cells.halve(cell);
        waiting.push({ cell: half, rivals }, { cell: half + 1, rivals });
        continue;
      }
      for (let at = cells.start[cell]; at < cells.end[cell]; at++) {
        let least = Infinity;
        for (const site of rivals) {
          const way = away(coordinates, at, site);
          if (way >= least) continue;
          least = way;
          sites[at] = site;
        }
        costs[at] = weights[at] * embedding.distance(least * least);
      }
    }
    return { sites, costs };
  }
}
