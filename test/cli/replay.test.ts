import { floodSet } from '@roundtable/examples/flood-set';
import { searchCrashes } from '@roundtable/lab';
import { expect } from 'vitest';
import { test } from '../support/facloc.js';

test('replay opens the failure that a search for crashes found', async ({ desk }) => {
  const { failure } = await searchCrashes(floodSet, {
    instance: { values: [0, 1, 1], rounds: 1 },
    maxCrashes: 1,
    invariant: ({ outputs }) =>
      outputs[0] !== undefined || outputs[1] === outputs[2] || 'Nodes 1 and 2 disagree.',
  });
  desk.write('trace.json', failure?.trace ?? {});
  await desk.output('replay trace.json --out page.html');
  expect(desk.read('page.html')).toMatch(
    /1 node crashed.*The run failed\..*Nodes 1 and 2 disagree/s,
  );
});
