import { holdingOf, type RowHolding, solverProtocols } from '@roundtable/facility-location';
import { planFormat, planToText, readPrivateRows, writeAtomically } from '@roundtable/formats';
import type { PrivateRows } from '@roundtable/metrics';
import type { Connection } from '@roundtable/protocols';
import { type HostOutputs, serve } from '@roundtable/transport-nats';
import { EXIT, UsageError } from '../failure.js';
import { flagName, type SettingsOf } from '../flags/kinds.js';
import type { hostFlags } from '../flags/others.js';
import { tableFlags } from '../flags/reading.js';
import { interruption } from '../interruption.js';
import { checkFiles } from '../outputs.js';
import { NO_PLACES } from '../solve/files.js';
import { tell, warn } from '../terminal/output.js';
import { prepareTransport, requireBroker } from '../transports.js';
import { tuneV8 } from '../tuning.js';

type Settings = SettingsOf<typeof hostFlags & typeof tableFlags>;

function log(label: string, message: string): void {
  tell(`${new Date().toISOString()} ${label}: ${message}`);
}

export async function run(settings: Settings): Promise<number> {
  const url = requireBroker(settings.transport, 'A host');
  tuneV8();
  await prepareTransport(url);
  const rows = await readRows(settings);
  const { out } = settings;
  await serve(url, {
    protocols: solverProtocols(),
    name: settings.name,
    holding: rows && hold(rows),
    signal: interruption('Leaving the fleet.'),
    onEvent: ({ type, message }) => log(type === 'connected' ? 'ready' : type, message),
    onOutputs: rows && out !== undefined ? (own) => writeOwnPlan(out, rows.ids, own) : undefined,
  });
  log('stopped', 'The host has left the fleet.');
  return EXIT.done;
}

async function readRows(settings: Settings): Promise<PrivateRows | undefined> {
  const { rows: path, out, config } = settings;
  if (path === undefined) {
    const stray = ['firstRow', ...Object.keys(tableFlags)].find((key) => key in settings);
    if (stray) throw new UsageError(`${flagName(stray)} describes --rows, which is not given.`);
    if (out !== undefined)
      throw new UsageError('--out needs --rows: without them a host has no nodes of its own.');
    return undefined;
  }
  if (out !== undefined) planFormat(out, NO_PLACES);
  await checkFiles([out], [path, config]);
  const rows = await readPrivateRows(path, settings);
  warn(rows.warnings);
  return rows;
}

function hold(rows: PrivateRows): RowHolding {
  const holding = holdingOf(rows);
  const { first, count, n } = holding;
  log('holding', `Rows ${first + 1} to ${first + count} of ${n}.`);
  return holding;
}

const isServed = (output: unknown): output is Connection => Object(output).site >= 0;

/** A solve takes several runs. Each that ends in a plan improves on the one before. */
async function writeOwnPlan(
  path: string,
  ids: readonly string[],
  { first, outputs }: HostOutputs,
): Promise<void> {
  if (!outputs.every(isServed)) return;
  const assignments = outputs.map(({ site, distance }, at) => ({
    client: ids[first + at],
    site: ids[site],
    distance,
  }));
  const open = outputs.flatMap(({ isOpen }, at) => (isOpen ? ids[first + at] : []));
  const plan = { format: 1, open, assignments, sites: open.map((id) => ({ id })) };
  await writeAtomically(path, planToText(planFormat(path), NO_PLACES, plan));
  log('wrote', `${path}: ${open.length} of this host's ${outputs.length} nodes serve.`);
}
