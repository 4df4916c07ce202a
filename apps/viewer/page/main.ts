import type { PageData } from '../src/data/types.js';
import { readJson } from './dom.js';
import { planeOf } from './map/places.js';
import { showLists } from './plan/lists.js';
import { showPlanMap } from './plan/map.js';
import { planOf } from './plan/plan.js';
import { showSweep } from './plan/sweep.js';
import { showReplay } from './replay/replay.js';

const { places, plan: first, laterPlans, replays }: PageData = readJson('page-data');
const plane = places && planeOf(places);
const plan = first && planOf(first);
const map = plan && plane && showPlanMap(plan, plane);

if (first && laterPlans) {
  showSweep((point) => {
    const chosen = planOf({ ...first, ...laterPlans[point - 1] });
    map?.show(chosen);
    showLists(chosen, map);
  });
} else if (plan) showLists(plan, map);

// A replay has to show every node.
const lacksNodes = plane?.x.subarray(0, plan?.firstExtra).some(Number.isNaN);
const setting = { plan, plane: lacksNodes ? undefined : plane };
for (const [index, root] of document.querySelectorAll<HTMLElement>('.replay').entries()) {
  showReplay(root, index, replays[index], replays[index].followsPlan ? setting : {});
}
