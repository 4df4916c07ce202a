import { holdingOf, type RowHolding, solverProtocols } from '@roundtable/facility-location';
import { readPrivateRows } from '@roundtable/formats';
import { serve } from '@roundtable/transport-nats';
import { EXIT, UsageError } from '../failure.js';
import { flagName, type SettingsOf } from '../flags/kinds.js';
import type { hostFlags } from '../flags/others.js';
import { tableFlags } from '../flags/reading.js';
import { collectSooner } from '../heap.js';
import { interruption } from '../interruption.js';
import { tell, warn } from '../terminal/output.js';
import { prepareTransport, requireBroker } from '../transports.js';

type Settings = SettingsOf<typeof hostFlags & typeof tableFlags>;

function log(label: string, message: string): void {
  tell(`${new Date().toISOString()} ${label}: ${message}`);
}

export async function run(settings: Settings): Promise<number> {
  const url = requireBroker(settings.transport, 'A host');
  collectSooner();
  await prepareTransport(url);
  await serve(url, {
    protocols: solverProtocols(),
    name: settings.name,
    holding: await readHolding(settings),
    signal: interruption('Leaving the fleet.'),
    onEvent: ({ type, message }) => log(type === 'connected' ? 'ready' : type, message),
  });
  log('stopped', 'The host has left the fleet.');
  return EXIT.done;
}

async function readHolding(settings: Settings): Promise<RowHolding | undefined> {
  if (settings.rows === undefined) {
    const stray = ['firstRow', ...Object.keys(tableFlags)].find((key) => key in settings);
    if (stray) throw new UsageError(`${flagName(stray)} describes --rows, which is not given.`);
    return undefined;
  }
  const rows = await readPrivateRows(settings.rows, settings);
  warn(rows.warnings);
  const holding = holdingOf(rows);
  const { first, count, n } = holding;
  log('holding', `Rows ${first + 1} to ${first + count} of ${n}.`);
  return holding;
}
