import { type Edge, graphFromEdges, limits } from '@roundtable/metrics';
import { CLIENT_AMOUNTS, SITE_AMOUNTS } from '../reading.js';
import { visibleForm } from '../roles/ids.js';
import { offerUnused } from '../roles/leftovers.js';
import { describesOwners, joinLookalikes, readOwners, readRepeated } from '../roles/owners.js';
import type { Table } from '../roles/table.js';
import { unitNamed } from '../tables/number-spelling.js';
import { checkLimit, counted, quote } from '../wording.js';
import type { Draft } from './draft.js';

/** A graph with demands and costs: `vertex,demand,cost,neighbour,length`, a row per vertex or edge. */
export function readNetwork(table: Table): Draft {
  const columnFor = (role: string, pattern: RegExp): number => {
    const column = table.only(role, table.free(({ key }) => pattern.test(key)).slice(0, 1));
    if (column !== undefined) return column;
    throw table.error(`a network needs a column named ${role}. ${table.listing()}`);
  };
  const vertices = joinLookalikes(
    table,
    readOwners(table, columnFor('vertex', /^vertex$/), 'vertex'),
  );
  const { ids, ofRecord } = vertices;
  checkLimit(table.grid.name, ids.length, limits.points, 'vertices');
  const neighbour = columnFor('neighbour', /^neighbou?r$/);
  const length = table.chosen('distance') ?? columnFor('length', /^(length|distance)$/);
  const lengths = table.numbers(length, { noun: 'length', absent: Infinity });
  const amounts = readRepeated(table, [...CLIENT_AMOUNTS, ...SITE_AMOUNTS], vertices);
  offerUnused(table, amounts, (_, column) => describesOwners(table, column, vertices));

  const indexes = new Map(ids.map((id, index) => [visibleForm(id), index]));
  let listed = 0;
  function* edges(): Generator<Edge> {
    for (let record = 0; record < table.size; record++) {
      const id = table.text(record, neighbour);
      if (id === '' && lengths[record] === Infinity) continue;
      const other = indexes.get(visibleForm(id));
      if (other === undefined) {
        table.reject(record, neighbour, `${quote(id)} is not in the vertex column. Give it a row.`);
      } else if (lengths[record] === Infinity) {
        table.reject(record, length, 'the length is missing. Give one.');
      } else {
        listed++;
        yield [ofRecord[record], other, lengths[record]];
      }
    }
  }
  const graph = graphFromEdges(ids.length, edges());
  const dropped = listed - graph.targets.length / 2;
  if (dropped > 0) {
    table.warn(`left out ${counted(dropped, 'loop or repeated edge')}; the last length counts.`);
  }
  return {
    clients: { ids, amounts },
    sites: { ids, amounts },
    distances: { kind: 'graph', graph },
    unit: unitNamed(table.headers[length]),
  };
}
