import { type RunSettings, run, type Transport } from '@roundtable/core';
import { ENGINE, type Plan, unmetNeed } from '@roundtable/core/transport';
import { memory } from '@roundtable/transport-memory';
import { expect, test } from 'vitest';
import { chatter, failureOf } from './scripted.js';

const replanning = (change: (plan: Plan) => Plan): Transport => ({
  open: (job, request) => memory().open({ ...job, plan: change(job.plan) }, request),
});

async function planOf(settings: RunSettings): Promise<Plan> {
  const plans: Plan[] = [];
  const transport = replanning((plan) => plans[plans.push(plan) - 1]);
  await run(chatter(1), { n: 2, transport, ...settings });
  return plans[0];
}

test('a run needs only the features that it uses', async () => {
  const { adversary: _, ...without } = ENGINE;
  const changed = { ...ENGINE, adversary: ENGINE.adversary + 1 };
  const [plain, faulty] = [await planOf({}), await planOf({ adversary: { loss: 0.1 } })];
  expect([without, changed].map((engine) => unmetNeed(plain, engine))).toEqual([
    undefined,
    undefined,
  ]);
  expect(unmetNeed(faulty, ENGINE)).toBeUndefined();
  expect(unmetNeed(faulty, without)).toMatch(/too old .* "adversary"/);
  expect(unmetNeed(faulty, changed)).toMatch(/too new .* "adversary"/);
});

test('on any transport, a host fails a run that it would play otherwise', async () => {
  const transport = replanning((plan) => ({ ...plan, needs: { ...plan.needs, teleports: 1 } }));
  const { message } = await failureOf(run(chatter(1), { n: 2, transport }));
  expect(message).toMatch(/^Host 0 is too old for this run, .* "teleports"/);
});
