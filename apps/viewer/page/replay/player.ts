import type { RoundData } from '../../src/data/types.js';
import { formatNumber } from '../../src/format.js';
import { find, onClick, setAvailable } from '../dom.js';
import { clamp } from '../numbers.js';
import { showNoteCharts } from './note-charts.js';
import { showTrafficChart } from './traffic-chart.js';

/** Playing aims at this length, within the slowest and quickest pace that can be followed. */
const PLAY_MS = 30_000;
const QUICKEST_ROUND_MS = 40;
const SLOWEST_ROUND_MS = 700;
const STEPS: Readonly<Record<string, number | undefined>> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  PageUp: -1,
  PageDown: 1,
};

/** Wires up the slider, the buttons and the charts. Returns a function that stops at a position. */
export function startPlayer(
  root: HTMLElement,
  rounds: readonly RoundData[],
  onSeek: (position: number) => void,
): (position: number) => void {
  const slider = find<HTMLInputElement>(root, '.timeline input');
  const playButton = find(root, '.play');
  const end = rounds.length - 1;
  const markBar = showTrafficChart(find(root, '.timeline canvas'), rounds, pauseAt);
  const moveCursors = showNoteCharts(find(root, '.note-charts'), rounds, pauseAt);
  let timer: number | undefined;

  function seek(wanted: number): void {
    const position = clamp(wanted, 0, end);
    const label =
      position === end
        ? 'End of the run'
        : `Round ${formatNumber(rounds[position].round)} of ${formatNumber(end)}`;
    slider.valueAsNumber = position;
    slider.setAttribute('aria-valuetext', label);
    find(root, '.round').textContent = label;
    setAvailable(find(root, '.back'), position > 0);
    setAvailable(find(root, '.forward'), position < end);
    markBar(position);
    moveCursors(position);
    onSeek(position);
  }

  function pauseAt(position: number): void {
    clearInterval(timer);
    timer = undefined;
    playButton.textContent = 'Play';
    seek(position);
  }

  function advance(): void {
    const next = slider.valueAsNumber + 1;
    if (next >= end) pauseAt(end);
    else seek(next);
  }

  function play(): void {
    if (slider.valueAsNumber === end) seek(0);
    playButton.textContent = 'Pause';
    timer = setInterval(advance, clamp(PLAY_MS / end, QUICKEST_ROUND_MS, SLOWEST_ROUND_MS));
  }

  onClick(root, '.play', () => (timer === undefined ? play() : pauseAt(slider.valueAsNumber)));
  onClick(root, '.back', () => pauseAt(slider.valueAsNumber - 1));
  onClick(root, '.forward', () => pauseAt(slider.valueAsNumber + 1));
  slider.addEventListener('input', () => pauseAt(slider.valueAsNumber));
  // A presenter's remote control sends these keys to the page, wherever the focus is. The map and
  // the lists keep the arrow keys for themselves.
  const isAlone = root.matches('.projected .replay');
  document.addEventListener('keydown', (event) => {
    const step = STEPS[event.key];
    const isModified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    const takers = event.key.startsWith('Arrow') ? 'select, [tabindex]' : 'select';
    const isTaken = event.target instanceof Element && event.target.matches(takers);
    if (!isAlone || !step || isModified || isTaken) return;
    event.preventDefault();
    pauseAt(slider.valueAsNumber + step);
  });
  return pauseAt;
}
