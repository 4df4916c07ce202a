import {
  type NamedBytes,
  openFromFile,
  type Preview,
  previewProblem,
  type Reading,
} from '@roundtable/formats/browser';
import { hasSamePoints } from '@roundtable/metrics';
import { counted, distanceSuffix } from '@roundtable/viewer/parts';
import type { ChosenFile, Question, Settings, Understanding } from '../src/types.js';

/** A question whose files have been read. */
export interface Stated {
  readonly key: string;
  readonly question: Question;
  readonly reading: Reading;
  /** The question's, with what the files add. */
  readonly settings: Settings;
}

let last: { readonly key: string; readonly preview: Promise<Preview> } | undefined;

async function bytesOf({ file, siblings }: Omit<ChosenFile, 'id'>): Promise<NamedBytes> {
  return {
    name: file.name,
    bytes: new Uint8Array(await file.arrayBuffer()),
    siblings: await Promise.all(siblings.map((part) => bytesOf({ file: part, siblings: [] }))),
  };
}

async function load({ input, ...others }: Question['files'], options: object): Promise<Preview> {
  const sources = await Promise.all(
    Object.entries(others).map(async ([role, chosen]) => [role, await bytesOf(chosen)]),
  );
  return previewProblem(await bytesOf(input), { ...options, ...Object.fromEntries(sources) });
}

/** Reads again only when something has changed that the readers see. */
function read(question: Question): NonNullable<typeof last> {
  const { files, reading, settings } = question;
  const options = {
    ...reading,
    ignoreCosts: settings.openingCost !== undefined,
    capacitated: settings.capacitated,
    capacity: settings.capacity,
  };
  // The readers only ask whether there is a capacity.
  const key = JSON.stringify([files, { ...options, capacity: settings.capacity !== undefined }]);
  if (last?.key !== key) last = { key, preview: load(files, options) };
  return last;
}

export const suffixOf = ({ problem, unit }: Reading): string => distanceSuffix(problem, unit);

export function describe({ problem, format }: Reading): string {
  const [clients, sites] = [problem.clients.ids.length, problem.sites.ids.length];
  const size = hasSamePoints(problem.distances)
    ? counted(clients, 'place')
    : `${counted(clients, 'client')} and ${counted(sites, 'candidate site')}`;
  return `${size} (${format})`;
}

export async function understand(question: Question): Promise<Understanding> {
  const { key, preview } = read(question);
  const { reading, error, tables } = await preview;
  return {
    key,
    tables,
    error: error?.message,
    warnings: reading?.warnings ?? [],
    summary: reading && describe(reading),
    suffix: reading ? suffixOf(reading) : '',
    siteIds: reading?.problem.sites.ids ?? [],
  };
}

export async function state(question: Question): Promise<Stated> {
  const { key, preview } = read(question);
  const { reading, error } = await preview;
  if (!reading) throw error;
  const open = openFromFile(reading, question.settings);
  const settings = {
    ...question.settings,
    ...(open !== undefined && { open }),
    ...('capacityColumn' in question.reading && { capacitated: true }),
    ...(reading.baseline && { baseline: question.settings.baseline ?? reading.baseline }),
  };
  return { key, question, reading, settings };
}
