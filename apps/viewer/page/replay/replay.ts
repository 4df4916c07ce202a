import type { ReplayData } from '../../src/data/types.js';
import { find } from '../dom.js';
import { showMap } from '../map/map.js';
import { nearest } from '../map/view.js';
import { showDetails } from './details.js';
import { nodesOf, type Setting } from './nodes.js';
import { paintMoment } from './paint.js';
import { startPlayer } from './player.js';
import { createTimeline } from './timeline.js';

export function showReplay(root: HTMLElement, replay: ReplayData, setting: Setting): void {
  const nodes = nodesOf(replay, setting);
  const momentAt = createTimeline(replay, nodes.ranks.length);
  let moment = momentAt(0);
  let pickedRank: number | undefined;

  const map = showMap<number>(find(root, '.map'), {
    plane: nodes.plane,
    paint: (frame, picked) => paintMoment(frame, nodes, moment, picked),
    itemAt: (probe) => nearest(probe, nodes.plane)?.index,
    describe(slot) {
      const rank = nodes.ranks[slot];
      return {
        title: setting.plan ? nodes.nameOf(rank) : `Node ${rank}`,
        subtitle: nodes.stateNames[moment.states[slot]]?.replaceAll('.', ' › ') ?? 'Not started',
        facts: setting.plan ? [['Rank', String(rank)]] : [],
      };
    },
    onPick(slot) {
      pickedRank = slot === undefined ? undefined : nodes.ranks[slot];
      showDetails(root, nodes, moment, pickedRank);
    },
  });

  startPlayer(root, replay.rounds, (position) => {
    moment = momentAt(position);
    showDetails(root, nodes, moment, pickedRank);
    map.refresh();
  });
}
