// The report's page code, which the viewer bundles itself and so does not export.
export { element, find, onClick, readJson, setAvailable } from '../../viewer/page/dom.js';
export { planeOf } from '../../viewer/page/map/places.js';
export type { Plane } from '../../viewer/page/map/plane.js';
export { type Frame, onScreen } from '../../viewer/page/map/view.js';
export { showLists } from '../../viewer/page/plan/lists.js';
export { type PlanMap, showPlanMap } from '../../viewer/page/plan/map.js';
export { type Plan, planOf } from '../../viewer/page/plan/plan.js';
export { showSweep } from '../../viewer/page/plan/sweep.js';
export { counted, formatNumber } from '../../viewer/src/format.js';
