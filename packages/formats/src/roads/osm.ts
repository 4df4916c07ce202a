// OpenStreetMap's nodes and ways, in any order, into streets.
import { InputError } from '@roundtable/metrics';
import { Parser } from 'saxen';
import { grouped, quote } from '../wording.js';
import { blocks, passageOf, type Travel } from './rules.js';
import type { Tags } from './speeds.js';
import { type Passage, Streets } from './streets.js';

const MOST_NODES = 20_000_000;
export const OSM_CREDIT = '© OpenStreetMap contributors';

export class Extract {
  readonly #ids: number[] = [];
  readonly #lons: number[] = [];
  readonly #lats: number[] = [];
  readonly #barriers = new Set<number>();
  readonly #ways: { nodes: readonly number[]; passage: Passage }[] = [];

  constructor(
    readonly name: string,
    readonly travel: Travel,
  ) {}

  addNode(id: number, lon: number, lat: number): void {
    if (!(Math.abs(lon) <= 180 && Math.abs(lat) <= 90 && Number.isInteger(id))) {
      throw new InputError(
        `${this.name}: node ${id} has no position on the globe. Fetch the extract again.`,
      );
    }
    if (this.#ids.push(id) > MOST_NODES) {
      throw new InputError(
        `${this.name} has more than the limit of ${grouped(MOST_NODES)} nodes. Cut out a smaller ` +
          'area, or keep only the roads with "osmium tags-filter FILE w/highway".',
      );
    }
    this.#lons.push(lon);
    this.#lats.push(lat);
  }

  tagNode(id: number, tags: Tags): void {
    if (blocks(tags, this.travel)) this.#barriers.add(id);
  }

  /** False if the traveller cannot use it. */
  addWay(nodes: readonly number[], tags: Tags): boolean {
    const passage = passageOf(tags, this.travel);
    if (passage) this.#ways.push({ nodes, passage });
    return passage !== undefined;
  }

  streets(): Streets {
    const streets = new Streets(this.name, false, OSM_CREDIT);
    const ids = this.#ids;
    const byId = new Int32Array(ids.length).map((_, at) => at);
    if (ids.some((id, at) => id < ids[at - 1])) byId.sort((a, b) => ids[a] - ids[b]);
    const find = (id: number): number => {
      let low = 0;
      for (let high = ids.length; low < high; ) {
        const middle = (low + high) >> 1;
        if (ids[byId[middle]] < id) low = middle + 1;
        else high = middle;
      }
      return ids[byId[low]] === id ? byId[low] : -1;
    };
    const nodes = new Int32Array(ids.length).fill(-1);
    const nodeFor = (at: number): number => {
      // Each segment gets its own copy of a barrier, so that none leads on to another.
      if (nodes[at] < 0 || this.#barriers.has(ids[at])) {
        nodes[at] = streets.addNode(this.#lons[at], this.#lats[at]);
      }
      return nodes[at];
    };
    for (const way of this.#ways) {
      const first = streets.from.length;
      let previous = -1;
      for (const id of way.nodes) {
        // An extract's edge cuts ways short of their nodes.
        const at = find(id);
        if (at >= 0 && previous >= 0)
          streets.addSegment(nodeFor(previous), nodeFor(at), way.passage);
        previous = at;
      }
      streets.keepTimetable(first);
    }
    return streets;
  }
}

export function readOsmXml(text: string, extract: Extract): void {
  let element: { id: number; nodes: number[]; tags: Map<string, string> } | undefined;
  let isWhole = false;
  let isInRemark = false;
  let last = { tag: '', id: '', version: '' };
  const parser = new Parser();
  parser.on('openTag', (tag, read) => {
    const { id, ref, lon, lat, k, v, action, visible, version } =
      read() || ({} as Record<string, string>);
    isInRemark = tag === 'remark';
    if (tag === 'node' || tag === 'way') {
      if (tag === last.tag && id === last.id && version !== last.version) {
        throw new InputError(
          `${extract.name} is a history, with several versions of ${tag} ${Number(id)}. Give a plain ` +
            'extract, or make one with "osmium time-filter".',
        );
      }
      last = { tag, id, version };
      // An editor's file keeps what was deleted.
      const isGone = action === 'delete' || visible === 'false';
      element = isGone ? undefined : { id: Number(id), nodes: [], tags: new Map() };
      if (element && tag === 'node')
        extract.addNode(element.id, Number(lon || Number.NaN), Number(lat || Number.NaN));
    } else if (tag === 'nd' && element) {
      element.nodes.push(Number(ref));
      // Overpass can write positions into the ways.
      if (lat && ref) extract.addNode(Number(ref), Number(lon), Number(lat));
    } else if (tag === 'tag') element?.tags.set(k, v);
  });
  // Overpass ends an answer that it could not finish with a remark, and otherwise as usual.
  parser.on('text', (remark) => {
    if (!isInRemark || !/error/i.test(remark)) return;
    throw new InputError(
      `${extract.name} is incomplete: the server said ${quote(remark.trim())}. Fetch a smaller area, or allow more time.`,
    );
  });
  parser.on('closeTag', (tag) => {
    isWhole = tag === 'osm';
    if (tag === 'node' && element) extract.tagNode(element.id, element.tags);
    else if (tag === 'way' && element) extract.addWay(element.nodes, element.tags);
    else return;
    element = undefined;
  });
  parser.on('error', (cause) => {
    throw cause;
  });
  parser.parse(text);
  if (!isWhole) throw new RangeError('The document does not end.');
}
