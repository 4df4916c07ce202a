import { isPlain } from '../support/checks.js';
import { storable, type TraceValue, type TraceVariables } from '../trace/trace.js';

const MOST_ITEMS = 32;
const MOST_VALUES = 256;
const MOST_DEPTH = 4;
const MOST_LETTERS = 200;
/** Of JSON for one node, over a whole run. */
const BUDGET = 100_000;
const OMITTED = '…';

/** A value as JSON of a bounded size. It is for people to read, and cannot be turned back. */
export function sketch(whole: unknown): TraceValue {
  let left = MOST_VALUES;
  function visit(value: unknown, depth: number): TraceValue {
    left--;
    if (value === undefined || value === null) return null;
    if (typeof value === 'boolean') return value;
    // JSON has no negative zero.
    if (typeof value === 'number') return storable(value + 0);
    if (typeof value === 'function') return '(function)';
    if (typeof value !== 'object') {
      const text = String(value);
      return text.length > MOST_LETTERS ? text.slice(0, MOST_LETTERS) + OMITTED : text;
    }
    if (depth === MOST_DEPTH) return OMITTED;
    const isList = [Array, Set, Map].some((type) => value instanceof type) || isTypedArray(value);
    // An object of a class may hold the whole instance, or scratch space that differs by host.
    if (!isList && !isPlain(value)) return '(object)';
    const items: [string, TraceValue][] = [];
    for (const item of isList ? (value as Iterable<unknown>) : Object.keys(value)) {
      if (items.length === MOST_ITEMS || left <= 0) {
        items.push([OMITTED, OMITTED]);
        break;
      }
      const key = isList ? '' : String(item);
      // A getter is not run: tracing must not change what a node does.
      const own = isList ? item : Object.getOwnPropertyDescriptor(value, key)?.value;
      items.push([key, visit(own, depth + 1)]);
    }
    return isList ? items.map(([, item]) => item) : Object.fromEntries(items);
  }
  return visit(whole, 0);
}

const isTypedArray = (value: object): boolean => ArrayBuffer.isView(value) && 'length' in value;

interface Followed {
  /** Undefined while the node is down, and once it has finished. */
  context: object | undefined;
  readonly stored: Map<string, string>;
  spent: number;
}

/** Follows the variables and outputs of chosen nodes, for a trace. */
export class VariableLog {
  private readonly nodes = new Map<number, Followed>();
  private readonly outputs = new Map<number, TraceValue>();

  constructor(private readonly follows: (rank: number) => boolean) {}

  record(rank: number, context: object): void {
    if (!this.follows(rank)) return;
    const { stored = new Map(), spent = 0 } = this.nodes.get(rank) ?? {};
    this.nodes.set(rank, { context, stored, spent });
  }

  answer(rank: number, output: unknown): void {
    if (this.follows(rank)) this.outputs.set(rank, sketch(output));
  }

  retract(rank: number): void {
    this.outputs.delete(rank);
  }

  /** What changed in this round. A duty changes variables in place, so all are looked at. */
  take(isActive: (rank: number) => boolean): TraceVariables[] {
    const changes: TraceVariables[] = [];
    for (const [node, followed] of this.nodes) {
      const { context } = followed;
      if (!context) continue;
      const values: [string, TraceValue][] = [];
      // A restart may have taken away a variable that the context does not declare.
      for (const name of new Set([...Object.keys(context), ...followed.stored.keys()])) {
        if (name === 'node') continue;
        const drawn = followed.spent < BUDGET ? sketch(Reflect.get(context, name)) : OMITTED;
        const text = JSON.stringify(drawn);
        if (followed.stored.get(name) === text) continue;
        followed.stored.set(name, text);
        followed.spent += name.length + text.length;
        values.push([name, drawn]);
      }
      const output = this.outputs.get(node);
      if (values.length > 0 || output !== undefined) {
        const answer = output === undefined ? {} : { output };
        changes.push({ node, values: Object.fromEntries(values), ...answer });
      }
      if (!isActive(node)) followed.context = undefined;
    }
    this.outputs.clear();
    // A node that begins late has joined the map out of turn.
    return changes.sort((a, b) => a.node - b.node);
  }
}
