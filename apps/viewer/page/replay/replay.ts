import type { ReplayData } from '../../src/data/types.js';
import { formatValue } from '../../src/format.js';
import { find } from '../dom.js';
import { showMap } from '../map/map.js';
import { nearest } from '../map/view.js';
import { showDetails } from './details.js';
import { nodesOf, type Setting } from './nodes.js';
import { paintMoment } from './paint.js';
import { startPlayer } from './player.js';
import { readingsOf } from './readings.js';
import { offerShadings, type Shades } from './shading.js';
import { lightStates } from './statechart.js';
import { createTimeline } from './timeline.js';

export function showReplay(root: HTMLElement, replay: ReplayData, setting: Setting): void {
  const nodes = nodesOf(replay, setting);
  const momentAt = createTimeline(replay, nodes.ranks.length);
  let moment = momentAt(0);
  let shades: Shades = {};
  let picked: number | undefined;
  const readings = readingsOf(replay, nodes);
  const shadesAt = offerShadings(find(root, '.shadings'), readings, nodes.ranks.length, () =>
    show(moment.position),
  );

  function describeMoment(): void {
    showDetails(root, replay, nodes, moment, picked === undefined ? picked : nodes.ranks[picked]);
    lightStates(root, replay, nodes, moment, picked);
  }

  function show(position: number): void {
    moment = momentAt(position);
    shades = shadesAt(position);
    describeMoment();
    map.refresh();
  }

  function factsOf(slot: number): [string, string][] {
    const facts = new Map<string, string>(setting.plan && [['Rank', `${nodes.ranks[slot]}`]]);
    for (const shade of [shades.colour, shades.size]) {
      if (!shade || Number.isNaN(shade.values[slot])) continue;
      const { name, updates } = shade.reading;
      // A sample may be some rounds old.
      const latest = updates.findLast(({ position }) => position <= moment.position)?.position ?? 0;
      const age = moment.round.sent || latest === moment.position ? '' : `, round ${latest + 1}`;
      facts.set(name + age, formatValue(shade.values[slot]));
    }
    return [...facts];
  }

  const map = showMap<number>(find(root, '.map'), {
    plane: nodes.plane,
    paint: (frame) => paintMoment(frame, nodes, moment, shades, picked),
    itemAt: (probe) => nearest(probe, nodes.plane)?.index,
    describe(slot) {
      const rank = nodes.ranks[slot];
      return {
        title: setting.plan ? nodes.nameOf(rank) : `Node ${rank}`,
        subtitle: nodes.stateNames[moment.states[slot]]?.replaceAll('.', ' › ') ?? 'Not started',
        facts: factsOf(slot),
      };
    },
    onPick(slot) {
      picked = slot;
      describeMoment();
    },
  });

  startPlayer(root, replay.rounds, show);
}
