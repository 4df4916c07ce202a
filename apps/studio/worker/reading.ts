import {
  type NamedBytes,
  type Preview,
  previewProblem,
  type Reading,
  termsFromFile,
} from '@roundtable/formats/browser';
import { hasSamePoints, InputError } from '@roundtable/metrics';
import { counted, distanceSuffix } from '@roundtable/viewer/parts';
import type { ChosenFile, FileRole, Question, Settings, Understanding } from '../src/types.js';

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

/** The files beside the input, by the option that takes them. */
export function byOption<Value>({
  sites,
  moreSites,
  ...others
}: Partial<Record<FileRole, Value>>): Record<string, Value | Value[]> {
  const candidates = sites && moreSites ? [sites, moreSites] : (sites ?? moreSites);
  return { ...(candidates && { sites: candidates }), ...others };
}

async function load({ input, ...others }: Question['files'], options: object): Promise<Preview> {
  const sources = await Promise.all(
    Object.entries(others).map(async ([role, chosen]) => [role, await bytesOf(chosen)]),
  );
  const beside = byOption(Object.fromEntries(sources));
  return previewProblem(await bytesOf(input), { ...options, ...beside });
}

/** Reads again only when something has changed that the readers see. */
function read(question: Question): NonNullable<typeof last> {
  const { files, reading, settings } = question;
  const options = {
    ...reading,
    openingCost: settings.openingCost,
    capacitated: settings.capacitated,
    capacity: settings.capacity,
    minLoad: settings.minLoad,
  };
  // The readers only ask whether these are given.
  const given = {
    openingCost: settings.openingCost !== undefined,
    capacity: settings.capacity !== undefined,
    minLoad: settings.minLoad !== undefined,
  };
  const key = JSON.stringify([files, { ...options, ...given }]);
  if (last?.key !== key) last = { key, preview: load(files, options) };
  return last;
}

export const suffixOf = ({ problem, unit }: Reading): string => distanceSuffix(problem, unit);

export function describe({ problem, format }: Reading): string {
  const [clients, sites] = [problem.clients.ids.length, problem.sites.ids.length];
  const size = hasSamePoints(problem.distances)
    ? counted(clients, 'place')
    : `${counted(clients, 'client')} and ${counted(sites, 'candidate site')}`;
  const supply = problem.suppliers
    ? `, with ${counted(problem.suppliers.ids.length, 'supplier')}`
    : '';
  return `${size}${supply} (${format})`;
}

function doubtsAboutTerms(reading: Reading, question: Question): string[] {
  try {
    return termsFromFile(reading, { ...question.reading, ...question.settings }).warnings;
  } catch (error) {
    // A unit may be half typed. Solving reports what is still wrong by then.
    if (error instanceof InputError) return [];
    throw error;
  }
}

export async function understand(question: Question): Promise<Understanding> {
  const { key, preview } = read(question);
  const { reading, error, tables } = await preview;
  return {
    key,
    tables,
    error: error?.message,
    warnings: reading ? [...reading.warnings, ...doubtsAboutTerms(reading, question)] : [],
    summary: reading && describe(reading),
    suffix: reading ? suffixOf(reading) : '',
    siteIds: reading?.problem.sites.ids ?? [],
  };
}

export async function state(question: Question): Promise<Stated> {
  const { key, preview } = read(question);
  const { reading, error } = await preview;
  if (!reading) throw error;
  const { terms, warnings } = termsFromFile(reading, { ...question.reading, ...question.settings });
  const { maxDistance: _typed, service: _levels, ...asked } = question.settings;
  return {
    key,
    question,
    reading: { ...reading, warnings: [...reading.warnings, ...warnings] },
    settings: { ...asked, ...terms },
  };
}
