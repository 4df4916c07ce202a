import { basename } from 'node:path';
import { run as runProtocol, type Trace } from '@roundtable/core';
import { readEdgeList, writeAtomically } from '@roundtable/formats';
import { checkRulingSet, rulingSets } from '@roundtable/protocols';
import { EXIT } from '../failure.js';
import type { SettingsOf } from '../flags/kinds.js';
import type { rulingSetFlags } from '../flags/others.js';
import { ifInterrupted, interruption } from '../interruption.js';
import { checkFiles, checkPageName, present } from '../outputs.js';
import { print, printJson, warn } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import { counted, listed } from '../terminal/wording.js';
import { nameOf } from '../text-file.js';
import { prepareTransport } from '../transports.js';
import { tuneV8 } from '../tuning.js';

type Settings = SettingsOf<typeof rulingSetFlags>;

export async function run(settings: Settings, input: string): Promise<number> {
  const { rulingSet = 'super-fast', transport, seed, deadline } = settings;
  const written = present([settings.report, settings.trace]);
  tuneV8();
  await prepareTransport(transport);
  await checkFiles(written, [input, settings.config]);
  checkPageName(settings.report);
  const { graph, ids, warnings } = await readEdgeList(input, settings);
  warn(warnings);

  const { onGraph, hops } = rulingSets[rulingSet];
  const signal = interruption('Stopping.');
  const { outputs, rounds, messages, words, trace } = await withProgress(({ onRound }) =>
    runProtocol(onGraph, {
      ...{ transport, seed, deadline, signal, onRound },
      instance: graph,
      trace: written.length > 0,
      // Gathering a dense graph takes many rounds, and no ruling set here can loop for ever.
      maxRounds: Infinity,
    }),
  ).catch(ifInterrupted(signal, 'Interrupted before there was an answer.'));
  const fault = checkRulingSet(graph, outputs, hops);
  if (fault) throw new Error(`${rulingSet} gave a wrong answer, which is a bug. ${fault}`);
  if (trace) await writeRecords(settings, `${rulingSet} on ${basename(nameOf(input))}`, trace);

  const chosen = ids.filter((_, vertex) => outputs[vertex]);
  const [vertices, edges] = [graph.n, graph.targets.length / 2];
  if (settings.json) {
    const counts = { rounds, messages, words };
    printJson({ format: 1, rulingSet, hops, vertices, edges, chosen, ...counts, warnings });
    return EXIT.done;
  }
  print([
    `${nameOf(input)}: ${counted(vertices, 'vertex', 'vertices')}, ${counted(edges, 'edge')}`,
    `Chose ${counted(chosen.length, 'vertex', 'vertices')}: ${listed(chosen)}`,
    `Checked: no two are neighbours, and every vertex is within ${counted(hops, 'hop')} of one.`,
    `The protocol (${rulingSet}) took ${counted(rounds, 'round')} and ${counted(messages, 'message')}.`,
    ...(trace ? [`Wrote ${written.join(', ')}`] : []),
  ]);
  return EXIT.done;
}

async function writeRecords(settings: Settings, title: string, trace: Trace): Promise<void> {
  if (settings.trace) await writeAtomically(settings.trace, `${JSON.stringify(trace)}\n`);
  if (!settings.report) return;
  const { renderReplay } = await import('@roundtable/viewer');
  await writeAtomically(settings.report, renderReplay({ title, trace }));
}
