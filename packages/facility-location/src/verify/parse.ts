import { InputError } from '@roundtable/metrics';
import * as z from 'zod';
import type { Result } from '../question/answer.js';
import type { Objective } from '../question/terms.js';
import { goals } from './objectives.js';

const FORMATS = [1, 2] as const;

const ids = z.array(z.string());
const assignments = z.array(
  z.looseObject({
    client: z.string(),
    site: z.string(),
    distance: z.number(),
    share: z.number().exactOptional(),
  }),
);

const amount = z.number().exactOptional();
const amounts = z.array(z.number()).exactOptional();
const label = z.string().exactOptional();
const multipliers = z
  .looseObject({
    count: amount,
    budget: amount,
    groups: amounts,
    service: amounts,
    minLoad: amounts,
  })
  .exactOptional();

const progress = z.looseObject({
  step: z.enum(['protocol', 'repair', 'distributed', 'local-search', 'lagrangian', 'exact']),
  cost: z.number().nullable(),
  lowerBound: z.number(),
});

/** Loose throughout, so that a result with keys added by a later release or a user still opens. */
const stored = z.looseObject({
  format: z.literal(FORMATS),
  objective: z.enum(Object.keys(goals) as Objective[]).exactOptional(),
  cost: z.number(),
  openingCost: z.number(),
  connectionCost: z.number(),
  unservedCost: z.number().exactOptional(),
  handlingCost: amount,
  inboundCost: amount,
  lowerBound: z.number(),
  gap: z.number(),
  status: z.enum(['optimal', 'feasible', 'time-limit']),
  open: ids,
  assignments,
  unserved: ids.exactOptional(),
  coverage: z
    .looseObject({ total: z.number(), covered: z.number(), atMost: z.number().exactOptional() })
    .exactOptional(),
  baseline: z
    .looseObject({
      open: ids,
      opens: ids,
      closes: ids,
      moved: ids,
      unserved: ids,
      assignments,
      cost: z.number().nullable(),
      saving: z.number().nullable(),
      isFeasible: z.boolean(),
      isUndecided: z.literal(true).exactOptional(),
      shortOfRoom: ids.exactOptional(),
      lowerBound: z.number().exactOptional(),
      prices: z.array(z.number()).exactOptional(),
      multipliers,
      certainSaving: z.number().exactOptional(),
      isCut: z.literal(true).exactOptional(),
    })
    .exactOptional(),
  sites: z.array(
    z.looseObject({
      id: z.string(),
      clients: z.number(),
      demand: z.number(),
      meanDistance: z.number(),
      longestDistance: z.number(),
      openingCost: z.number(),
      connectionCost: z.number(),
      load: z.number().exactOptional(),
      capacity: z.number().exactOptional(),
      minLoad: amount,
      group: label,
      handlingCost: amount,
      inboundCost: amount,
      supplier: label,
      supplierDistance: amount,
      x: amount,
      y: amount,
      lat: amount,
      lon: amount,
      near: label,
    }),
  ),
  rules: z
    .array(
      z.looseObject({
        rule: z.string(),
        group: label,
        within: amount,
        limit: z.number(),
        value: z.number(),
        binds: z.boolean(),
        saving: amount,
      }),
    )
    .exactOptional(),
  protocol: z.looseObject({
    rulingSet: z.string(),
    cost: z.number(),
    nodes: z.number().optional(),
    rounds: z.number(),
    messages: z.number(),
    words: z.number(),
    alphaBound: z.number(),
    lemmaBound: z.number(),
  }),
  steps: z.array(
    progress.extend({
      rounds: z.number().optional(),
      messages: z.number().optional(),
      isCut: z.literal(true).optional(),
    }),
  ),
  convergence: z.array(progress),
  certificate: z.looseObject({
    prices: z.array(z.number()),
    multipliers,
    bound: z.number(),
    restsOnHighs: z.boolean(),
    restsOnEnumeration: z.literal(true).exactOptional(),
  }),
  unit: label,
  warnings: z.array(z.string()),
  timing: z.record(z.string(), z.number()),
});

/** Opens a stored result. It checks the shape only: `verify` checks what the result says. */
export function parseResult(json: string): Result {
  const value = parseJson(json);
  if (typeof value !== 'object' || value === null || !('format' in value)) {
    throw new InputError(
      'This is not a result: it has no "format". Save one with --out FILE.json.',
    );
  }
  if (!FORMATS.some((format) => format === value.format)) {
    throw new InputError(
      `The result has format ${JSON.stringify(value.format)}, and this release reads formats ` +
        `${FORMATS.join(' and ')}. Open it with the release that wrote it.`,
    );
  }
  if ('results' in value && 'over' in value) {
    throw new InputError('This is a sweep. Save one of its "results" to a file of its own.');
  }
  const { data, error } = stored.safeParse(value);
  if (!error) return data;
  const [{ path, message }] = error.issues;
  throw new InputError(
    `The result is damaged at ${z.core.toDotPath(path)}: ${message.replace(/^Invalid \w+: /, '')}.`,
  );
}

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json.replace(/^\uFEFF/, ''));
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : cause;
    throw new InputError(`The result is not JSON: ${reason}.`, { cause });
  }
}
