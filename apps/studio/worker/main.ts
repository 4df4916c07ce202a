// Reads, solves and writes off the page's thread, and keeps the answers.
import { type Result, type SolveOptions, solve, sweep } from '@roundtable/facility-location';
import { warningsAboutPlan } from '@roundtable/formats/browser';
import { outlines, stepLabels, sweepSection } from '@roundtable/viewer/parts';
import { expose } from 'comlink';
import type { News, Scenario, Solver } from '../src/types.js';
import { type Answer, fileOf, scenarioOf, viewOf } from './answer.js';
import { type Stated, state, suffixOf, understand } from './reading.js';

const NEWS_MS = 100;
const PLAN_MS = 400;
/** Building and drawing plans may take one part in so many of the time. */
const PATIENCE = 12;

const answers = new Map<number, Answer>();
let lastId = 0;
let stopper = new AbortController();

function keep(found: Answer): Scenario {
  const { reading, result } = found;
  const warnings = warningsAboutPlan(reading, result);
  const answer = { ...found, result: { ...result, warnings } };
  answers.set(++lastId, answer);
  return scenarioOf(lastId, answer);
}

function answerAt(id: number): Answer {
  const answer = answers.get(id);
  if (!answer) throw new Error('This scenario was removed.');
  return answer;
}

/** Passes on the search's progress and plans, no faster than the page can show them. */
function listeners(stated: Stated, onNews: (news: News) => unknown): SolveOptions {
  let latest: News = { step: stepLabels.protocol, share: 0 };
  let [newsAt, planAt] = [0, 0];
  return {
    onProgress({ step }, share) {
      latest = { step: stepLabels[step], share };
      if (performance.now() < newsAt) return;
      newsAt = performance.now() + NEWS_MS;
      onNews(latest);
    },
    async onPlan(resultSoFar) {
      const startedAt = performance.now();
      if (startedAt < planAt) return;
      planAt = Infinity;
      const view = viewOf({ ...stated, result: resultSoFar() });
      const building = performance.now() - startedAt;
      await onNews({ ...latest, view });
      planAt = performance.now() + Math.max(PLAN_MS, PATIENCE * building);
    },
  };
}

const solver: Solver = {
  outlines: () => outlines,
  understand,
  async solve(question, onNews) {
    stopper = new AbortController();
    const stated = await state(question);
    const options = { ...stated.settings, ...listeners(stated, onNews), wrapUp: stopper.signal };
    return keep({ ...stated, result: await solve(stated.reading.problem, options) });
  },
  async sweep(question, range, onNews) {
    stopper = new AbortController();
    const stated = await state(question);
    const open = Array.from({ length: range.to - range.from + 1 }, (_, at) => range.from + at);
    const options = { ...stated.settings, ...listeners(stated, onNews), wrapUp: stopper.signal };
    const curve = await sweep(stated.reading.problem, { ...options, open });
    const at = (result: Result, point: number): Scenario => {
      const settings = { ...stated.settings, open: curve.values[point] };
      return keep({ ...stated, settings, result, range });
    };
    return {
      html: sweepSection(curve, suffixOf(stated.reading)).text,
      scenarios: curve.results.map(at),
    };
  },
  stop: () => stopper.abort(),
  view: (id) => viewOf(answerAt(id)),
  download: (id, kind) => fileOf(answerAt(id), kind),
  forget(ids) {
    for (const id of ids) answers.delete(id);
  },
};

expose(solver);
