import type { RulingSet } from './define.js';
import { greedyPrefix } from './greedy-prefix.js';
import { logLog } from './log-log.js';
import { logStar } from './log-star.js';
import { luby } from './luby.js';
import { superFast } from './super-fast.js';

export type RulingSetName = 'super-fast' | 'log-star' | 'log-log' | 'greedy-prefix' | 'luby';

export const rulingSets: Readonly<Record<RulingSetName, RulingSet>> = {
  'super-fast': superFast,
  'log-star': logStar,
  'log-log': logLog,
  'greedy-prefix': greedyPrefix,
  luby,
};
