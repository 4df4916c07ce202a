import type { PageData } from '../src/data/types.js';
import { readJson } from './dom.js';
import { planeOf } from './map/places.js';
import { showLists } from './plan/lists.js';
import { showPlanMap } from './plan/map.js';
import { planOf } from './plan/plan.js';
import { showReplay } from './replay/replay.js';

const data: PageData = readJson('page-data');
const plane = data.places && planeOf(data.places);
const plan = data.plan && planOf(data.plan);

if (plan) showLists(plan, plane && showPlanMap(plan, plane));
for (const [index, root] of document.querySelectorAll<HTMLElement>('.replay').entries()) {
  const replay = data.replays[index];
  showReplay(root, replay, replay.followsPlan ? { plane, plan } : {});
}
