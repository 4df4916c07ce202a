import type { RoundData } from '../../src/data/types.js';
import { freshContext } from '../dom.js';
import { clamp, extent } from '../numbers.js';
import { currentTheme, onAppearanceChange } from '../theme.js';

/** Half the slider's thumb: its centre travels no closer to the ends, and the bars line up. */
const INSET = 10;

/** Draws a bar per round, and returns the function that marks the current one. */
export function showTrafficChart(
  canvas: HTMLCanvasElement,
  rounds: readonly RoundData[],
  onSeek: (position: number) => void,
): (position: number) => void {
  const heights = rounds.map(({ messages }) => Math.log1p(messages));
  const tallest = extent(heights)[1] || 1;
  const spacing = (): number => (canvas.clientWidth - 2 * INSET) / Math.max(1, rounds.length - 1);
  let current = 0;

  function draw(): void {
    const { clientWidth, clientHeight } = canvas;
    const context = freshContext(canvas, clientWidth, clientHeight);
    const theme = currentTheme();
    const step = spacing();
    const bar = (position: number, leastWidth: number): void => {
      // Gaps narrower than a pixel would shimmer.
      const width = clamp(step < 4 ? step + 1 : 0.75 * step, leastWidth, 2 * INSET);
      const height = Math.max(2, (clientHeight * heights[position]) / tallest);
      context.fillRect(INSET + position * step - width / 2, clientHeight - height, width, height);
    };
    context.fillStyle = theme.border;
    for (let position = 0; position < rounds.length; position++) bar(position, 1);
    context.fillStyle = theme.accent;
    bar(current, 3);
  }

  canvas.addEventListener('click', ({ offsetX }) =>
    onSeek(Math.round((offsetX - INSET) / spacing())),
  );
  onAppearanceChange(canvas, draw);
  return (position) => {
    current = position;
    draw();
  };
}
