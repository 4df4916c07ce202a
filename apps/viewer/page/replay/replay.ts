import type { ReplayData } from '../../src/data/types.js';
import { formatValue } from '../../src/format.js';
import { find, onClick } from '../dom.js';
import { showMap } from '../map/map.js';
import { nearest } from '../map/view.js';
import { saveSvg } from '../svg.js';
import { readAddress, writeAddress } from './address.js';
import { showDetails } from './details.js';
import { showDiagram } from './diagram/diagram.js';
import { colourOfKind, contentsOf } from './diagram/key.js';
import { trackFlights } from './flights.js';
import { nodesOf, type Setting } from './nodes.js';
import { paintMoment } from './paint.js';
import { startPlayer } from './player.js';
import { readingsOf } from './readings.js';
import { offerShadings, type Shades } from './shading.js';
import { lightStates } from './statechart.js';
import { createTimeline } from './timeline.js';
import { offerViews } from './views.js';

export function showReplay(
  root: HTMLElement,
  index: number,
  replay: ReplayData,
  setting: Setting,
): void {
  const nodes = nodesOf(replay, setting);
  const momentAt = createTimeline(replay, nodes.ranks.length);
  const flightsIn = trackFlights(replay.rounds, nodes);
  const contents = contentsOf(replay.rounds);
  let moment = momentAt(0);
  let shades: Shades = {};
  let picked: number | undefined;
  const readings = readingsOf(replay, nodes);
  const shadesAt = offerShadings(find(root, '.shadings'), readings, nodes.ranks.length, () =>
    show(moment.position),
  );

  function describeMoment(): void {
    showDetails(root, replay, nodes, moment, picked === undefined ? picked : nodes.ranks[picked]);
    for (const frame of root.querySelectorAll('.statechart .scroller')) {
      lightStates(frame, replay, nodes, moment, picked);
    }
    diagram?.show(moment.position, picked);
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
    const badge = nodes.badgeOf(moment.outputs.get(nodes.ranks[slot]));
    if (badge) facts.set('output', badge.text);
    return [...facts];
  }

  const map = showMap<number>(find(root, '.map'), {
    plane: nodes.plane,
    paint(frame) {
      const flights = flightsIn(moment.position, moment.position, picked, Infinity) ?? [];
      const colourOf = colourOfKind(contents, frame.theme);
      paintMoment(frame, nodes, moment, shades, { flights, colourOf }, picked);
    },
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

  const diagramPane = root.querySelector<HTMLElement>('.diagram');
  const diagram =
    diagramPane &&
    showDiagram(diagramPane, {
      replay,
      nodes,
      flightsIn,
      shadesAt,
      onSeek: (position) => pauseAt(position),
      onPick: map.pick,
    });

  const roundName = (): number | 'end' => (moment.ended ? 'end' : moment.round.round);
  const fileName = (picture: string): string => `${picture}-round-${roundName()}`;
  onClick(root, '.map .save', () => saveSvg(map.toSvg(), fileName('network')));
  if (diagram) onClick(root, '.diagram .save', () => saveSvg(diagram.toSvg(), fileName('diagram')));

  /** Until the reader does something, the address stays as it was given. */
  let isOpen = false;
  function remember(): void {
    if (isOpen) writeAddress(index, roundName(), views.chosen());
  }
  const views = offerViews(root, remember);
  const pauseAt = startPlayer(root, replay.rounds, (position) => {
    show(position);
    remember();
  });

  function followAddress(): void {
    const place = readAddress(index);
    if (!place) return;
    views.choose(place.view);
    pauseAt(place.position);
    root.scrollIntoView({ block: 'nearest' });
  }
  pauseAt(0);
  followAddress();
  isOpen = true;
  addEventListener('hashchange', followAddress);
}
