import { readFileSync } from 'node:fs';
import { InputError, type Problem } from '@roundtable/metrics';
import { strToU8, zipSync } from 'fflate';
import { expect } from 'vitest';
import { type ReadOptions, readProblem, type Sources } from '../src/index.js';

export const file = (content: string | Uint8Array, name = 'in') => ({
  name,
  bytes: typeof content === 'string' ? Buffer.from(content) : content,
});

export const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

export const read = (content: string | Uint8Array, options?: ReadOptions<Sources>) =>
  readProblem(file(content), options);

/** A problem in plain arrays, for short expectations. */
export function flat({ clients, sites, distances }: Problem) {
  const numbers = (array: ArrayLike<number> | undefined) => array && Array.from(array);
  return {
    clients: clients.ids,
    sites: sites.ids,
    demands: numbers(clients.demands),
    costs: numbers(sites.costs),
    ...Object.fromEntries(
      Object.entries(distances).map(([key, value]) => [
        { clients: 'from', sites: 'to' }[key] ?? key,
        ArrayBuffer.isView(value) ? numbers(value as Float64Array) : value,
      ]),
    ),
  };
}

export const readFlat = async (content: string | Uint8Array, options?: ReadOptions) =>
  flat((await read(content, options)).problem);

export const warningsOf = async (content: string | Uint8Array, options?: ReadOptions) =>
  (await read(content, options)).warnings.join('\n');

/** The message of the InputError that the work must end in. */
export async function refusal(work: Promise<unknown>): Promise<string> {
  const error = await work.then(
    () => undefined,
    (cause) => cause,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

/** A string that starts with `<` is a cell's XML. */
export function sheetXml(rows: (string | number)[][]): string {
  const cell = (value: string | number) => {
    if (typeof value === 'number') return `<c><v>${value}</v></c>`;
    return value.startsWith('<') ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  return rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
}

export function workbook(
  sheets: Record<string, string>,
  parts: Record<string, string> = {},
  level: 0 | 6 = 6,
) {
  const titles = Object.keys(sheets);
  const each = (xml: (title: string, index: number) => string) => titles.map(xml).join('');
  const files = {
    'xl/workbook.xml': `<workbook><sheets>${each((title, k) => `<sheet name="${title}" r:id="r${k}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, k) => `<Relationship Id="r${k}" Type="a/worksheet" Target="s${k}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(
      titles.map((title, k) => [
        `xl/s${k}.xml`,
        `<worksheet><sheetData>${sheets[title]}</sheetData></worksheet>`,
      ]),
    ),
    ...parts,
  };
  const entries = Object.entries(files).map(([path, xml]) => [path, strToU8(xml)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { level, mtime: new Date(2020, 0, 1) }));
}
