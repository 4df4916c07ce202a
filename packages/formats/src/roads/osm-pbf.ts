// OpenStreetMap's binary format. The numbers are the fields of fileformat.proto and osmformat.proto.
import { InputError } from '@roundtable/metrics';
import { unzlibSync } from 'fflate';
import { PbfReader } from 'pbf';
import { checkLimit, quote } from '../wording.js';
import type { Extract } from './osm.js';

/** The format's own bound on a block. */
const BLOCK_BYTES = 32 * 2 ** 20;
const MOST_UNPACKED_BYTES = 1_500_000_000;
const KNOWN_FEATURES = ['OsmSchema-V0.6', 'DenseNodes', 'LocationsOnWays'];

export function readOsmPbf(bytes: Uint8Array, extract: Extract): void {
  const { name } = extract;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const blocks: { type: string; blob: Message }[] = [];
  let unpacked = 0;
  for (let at = 0; at < bytes.length; ) {
    const start = at + 4 + view.getUint32(at);
    const header = new Message(bytes.subarray(at + 4, start));
    at = start + header.number(3);
    if (!(at > start && at <= bytes.length)) throw new RangeError('A block is cut short.');
    const blob = new Message(bytes.subarray(start, at));
    if (!(blob.number(2) >= 0 && blob.number(2) <= BLOCK_BYTES))
      throw new RangeError('A block is too large.');
    unpacked += blob.number(2);
    checkLimit(name, unpacked, MOST_UNPACKED_BYTES, 'unpacked bytes');
    blocks.push({ type: header.texts(1)[0], blob });
  }
  for (const { type, blob } of blocks) {
    const [[raw], [zlib]] = [blob.parts(1), blob.parts(3)];
    if (!raw && !zlib) {
      throw new InputError(
        `${name} is not compressed with zlib. Write it again with "osmium cat".`,
      );
    }
    const block = new Message(raw ?? unzlibSync(zlib, { out: new Uint8Array(blob.number(2)) }));
    if (type === 'OSMData') readBlock(block, extract);
    else if (type !== 'OSMHeader') throw new RangeError('A block is of an unknown type.');
    else {
      const unknown = block.texts(4).find((feature) => !KNOWN_FEATURES.includes(feature));
      if (unknown)
        throw new InputError(`${name} needs the feature ${quote(unknown)}. Give a plain extract.`);
    }
  }
}

function readBlock(block: Message, extract: Extract): void {
  const strings = block.messages(1).flatMap((table) => table.texts(1));
  const [grain, latOffset, lonOffset] = [
    block.number(17) || 100,
    block.number(19),
    block.number(20),
  ];
  const addNode = (id: number, lon: number, lat: number): void =>
    extract.addNode(id, (lonOffset + grain * lon) / 1e9, (latOffset + grain * lat) / 1e9);
  const tagsOf = (element: Message): Map<string, string> => {
    const values = element.packed(3);
    return new Map(element.packed(2).map((key, at) => [strings[key], strings[values[at]]]));
  };
  for (const group of block.messages(2)) {
    for (const node of group.messages(1)) {
      const [id, lat, lon] = [1, 8, 9].map((field) => signed(node.number(field)));
      addNode(id, lon, lat);
      extract.tagNode(id, tagsOf(node));
    }
    for (const dense of group.messages(2)) {
      const [ids, lats, lons] = [1, 8, 9].map((field) => dense.summed(field));
      // Keys and values in turn, with a 0 after each node's.
      const pairs = dense.packed(10);
      for (let node = 0, at = 0; node < ids.length; node++, at++) {
        addNode(ids[node], lons[node], lats[node]);
        if (!pairs[at]) continue;
        const tags = new Map<string, string>();
        for (; pairs[at]; at += 2) tags.set(strings[pairs[at]], strings[pairs[at + 1]]);
        extract.tagNode(ids[node], tags);
      }
    }
    for (const way of group.messages(3)) {
      const ids = way.summed(8);
      if (!extract.addWay(ids, tagsOf(way))) continue;
      // A way may hold its nodes' positions. That of a node beyond the extract is off the globe.
      const [lats, lons] = [9, 10].map((field) => way.summed(field));
      lats.forEach((lat, at) => {
        if (Math.abs(latOffset + grain * lat) <= 90e9) addNode(ids[at], lons[at], lat);
      });
    }
  }
}

const signed = (zigzag: number): number => (zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2);
const UTF8 = new TextDecoder();

/** A message's fields by number, whatever their order. */
class Message {
  readonly #numbers = new Map<number, number>();
  readonly #parts = new Map<number, Uint8Array[]>();

  constructor(bytes: Uint8Array) {
    const reader = new PbfReader(bytes);
    reader.readFields((field) => {
      if (reader.type === 0) this.#numbers.set(field, reader.readVarint(true));
      if (reader.type !== 2) return;
      const parts = this.parts(field);
      if (parts.push(reader.readBytes()) === 1) this.#parts.set(field, parts);
    }, undefined);
    if (reader.pos !== bytes.length) throw new RangeError('A message is cut short.');
  }

  number(field: number): number {
    return this.#numbers.get(field) ?? 0;
  }

  parts(field: number): Uint8Array[] {
    return this.#parts.get(field) ?? [];
  }

  messages(field: number): Message[] {
    return this.parts(field).map((part) => new Message(part));
  }

  texts(field: number): string[] {
    return this.parts(field).map((part) => UTF8.decode(part));
  }

  packed(field: number): number[] {
    const values: number[] = [];
    for (const part of this.parts(field)) {
      for (const reader = new PbfReader(part); reader.pos < part.length; )
        values.push(reader.readVarint());
    }
    return values;
  }

  /** Of a list that is stored as differences. */
  summed(field: number): number[] {
    const values = this.packed(field);
    for (let at = 0; at < values.length; at++)
      values[at] = signed(values[at]) + (at > 0 ? values[at - 1] : 0);
    return values;
  }
}
