import { type Context, nounFor, SITE_AMOUNTS } from '../reading.js';
import { type Amount, type Amounts, isMark, mayBeBlank } from '../roles/amounts.js';
import { quoteSome } from '../wording.js';

/** The sites of one file. */
export interface Part {
  readonly name: string;
  readonly ids: readonly string[];
  /** Where each stands among the sites of all files. A site that two files list has one slot. */
  readonly slots: readonly number[];
  readonly amounts: Amounts;
  /** What the input says of the same sites. */
  readonly inherited?: Amounts | undefined;
}

export function uniteIds(parts: readonly Part[]): string[] {
  const ids: string[] = [];
  for (const part of parts) {
    for (const [at, slot] of part.slots.entries()) ids[slot] = part.ids[at];
  }
  return ids;
}

/** Copies `width` numbers for each of a part's sites to its slot. */
export function place(
  values: Float64Array,
  slots: readonly number[],
  into: Float64Array,
  width: number = 1,
): void {
  for (const [at, slot] of slots.entries()) {
    for (let k = 0; k < width; k++) into[slot * width + k] = values[at * width + k];
  }
}

/** Each role that any file has, for the sites of all. */
export function uniteAmounts(
  parts: readonly Part[],
  ids: readonly string[],
  { options, warnings }: Context,
): Amounts {
  const united: Amounts = {};
  for (const role of SITE_AMOUNTS) {
    if (!parts.some(({ amounts, inherited }) => amounts[role] ?? inherited?.[role])) continue;
    const values = new Float64Array(ids.length).fill(Number.NaN);
    for (const { inherited, slots } of parts) {
      if (inherited?.[role]) place(inherited[role], slots, values);
    }
    const given = givenIn(parts, role, ids, warnings);
    const known = values.map((value, slot) => (Number.isNaN(given[slot]) ? value : given[slot]));
    const lacking = quoteSome(
      ids.filter((_, slot) => Number.isNaN(known[slot])),
      3,
    );
    if (lacking && (role === 'cost' || role === 'handling' || role === 'minLoad')) {
      warnings.push(
        `No file gives a ${nounFor(role)} for ${lacking}, so it is 0. If not, add the column.`,
      );
    } else if (lacking && role === 'group') {
      warnings.push(
        `No file gives a group for ${lacking}, so no group's limit counts there. If one should, add the column.`,
      );
    } else if (
      lacking &&
      role === 'capacity' &&
      (options.defaultCapacity ?? options.capacity) === undefined
    ) {
      warnings.push(
        `No file gives a capacity for ${lacking}, so there is no limit. To set one, pass --default-capacity.`,
      );
    }
    const blank = mayBeBlank(role) ? Infinity : 0;
    united[role] = known.map((value) => (Number.isNaN(value) ? blank : value));
  }
  return united;
}

/** NaN where no file says anything. One yes settles a mark, and of two numbers the last counts. */
function givenIn(
  parts: readonly Part[],
  role: Amount,
  ids: readonly string[],
  warnings: string[],
): Float64Array {
  const given = new Float64Array(ids.length).fill(Number.NaN);
  for (const { name, slots, amounts } of parts) {
    const replaced: string[] = [];
    amounts[role]?.forEach((value, at) => {
      const slot = slots[at];
      const earlier = given[slot];
      if (Number.isNaN(earlier) || earlier === Infinity) given[slot] = value;
      else if (isMark(role)) given[slot] = Math.max(earlier, value);
      else if (value !== earlier && value !== Infinity) {
        given[slot] = value;
        replaced.push(ids[slot]);
      }
    });
    if (replaced.length === 0) continue;
    warnings.push(
      `${name}: its ${nounFor(role)} for ${quoteSome(replaced, 3)} replaces an earlier file's.`,
    );
  }
  return given;
}
