import { type Edge, graphFromEdges, InputError, limits, type Problem } from '@roundtable/metrics';
import { readOwners, readRepeated, warnOfCapacity } from '../roles/attributes.js';
import type { Table } from '../roles/table.js';
import { checkLimit, counted, quote } from '../wording.js';

/** A graph with demands and costs: `vertex,demand,cost,neighbour,length`, a row per vertex or edge. */
export function readNetwork(table: Table): Problem {
  const columnFor = (role: string, pattern: RegExp): number => {
    const column = table.only(role, table.free(({ key }) => pattern.test(key)).slice(0, 1));
    if (column !== undefined) return column;
    throw table.error(`a network needs a column named ${role}. ${table.listing()}`);
  };
  const vertices = readOwners(table, columnFor('vertex', /^vertex$/), 'vertex');
  const { ids, ofRecord } = vertices;
  checkLimit(table.grid.name, ids.length, limits.graphVertices, 'vertices');
  const neighbour = columnFor('neighbour', /^neighbou?r$/);
  const length = table.chosen('distance') ?? columnFor('length', /^(length|distance)$/);
  const lengths = table.numbers(length, { noun: 'length', absent: Infinity });
  const demands = readRepeated(table, 'demand', vertices) ?? new Float64Array(ids.length).fill(1);
  const costs = readRepeated(table, 'cost', vertices);
  warnOfCapacity(table);

  const indexes = new Map(ids.map((id, index) => [id, index]));
  let listed = 0;
  function* edges(): Generator<Edge> {
    for (let record = 0; record < table.size; record++) {
      const id = table.text(record, neighbour);
      if (id === '' && lengths[record] === Infinity) continue;
      const other = indexes.get(id);
      if (other === undefined) {
        throw new InputError(
          `${table.place(record, neighbour)}: ${quote(id)} is not in the vertex column. Give it a row.`,
        );
      }
      if (lengths[record] === Infinity) {
        throw new InputError(`${table.place(record, length)}: the length is missing. Give one.`);
      }
      listed++;
      yield [ofRecord[record], other, lengths[record]];
    }
  }
  const graph = graphFromEdges(ids.length, edges());
  const dropped = listed - graph.targets.length / 2;
  if (dropped > 0) {
    table.warn(`left out ${counted(dropped, 'loop or repeated edge')}; the last length counts.`);
  }
  return { clients: { ids, demands }, sites: { ids, costs }, distances: { kind: 'graph', graph } };
}
