// What the studio builds its page from. Unlike the main entry, this may change with any release.
export { type Asset, licences, outlines } from './assets.js';
export { nameOfSite } from './data/extras.js';
export { distanceSuffix } from './data/places.js';
export { policyFor } from './document.js';
export { capitalised, counted, formatNumber } from './format.js';
export { html, jsonElement, Markup } from './html.js';
export { planPageData, planSections } from './report.js';
export { aimOf } from './sections/aims.js';
export { stepLabels } from './sections/steps.js';
export { distancesOf } from './sections/summary.js';
export { sweepSection } from './sections/sweep.js';
