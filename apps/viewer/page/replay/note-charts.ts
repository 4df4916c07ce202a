// Charts of the numbers that the nodes noted, such as a cost and a bound that close in.
import type { RoundData } from '../../src/data/types.js';
import { formatCompact } from '../../src/format.js';
import { element, freshContext } from '../dom.js';
import { type Scale, scaleOf } from '../numbers.js';
import { currentTheme, onAppearanceChange, PALETTE_SIZE, swatch } from '../theme.js';

interface Curve {
  readonly name: string;
  /** At each position of the slider, the latest value so far. NaN while there is none. */
  readonly values: readonly number[];
}

/** Room on the left for the axis's labels, and on the other sides for a dot. */
const [LEFT, RIM] = [58, 7];

function curvesOf(rounds: readonly RoundData[]): Curve[] {
  const names = new Set(rounds.flatMap(({ notes }) => Object.keys(notes)));
  const curves = [...names].map((name) => {
    let latest = Number.NaN;
    const values = rounds.map(({ notes }) => {
      const note = notes[name] ?? latest;
      latest = typeof note === 'number' ? note : Number.NaN;
      return latest;
    });
    return { name, values };
  });
  return curves.filter(({ values }) => new Set(values.filter(Number.isFinite)).size > 1);
}

/** Curves that end close together are there to be compared, so they share a chart. */
function grouped(curves: readonly Curve[]): Curve[][] {
  const endOf = ({ values }: Curve): number => values.findLast(Number.isFinite) ?? 0;
  const groups: Curve[][] = [];
  for (const curve of curves) {
    const isNear = ([first]: Curve[]): boolean =>
      Math.abs(endOf(first) - endOf(curve)) < Math.abs(endOf(first) + endOf(curve)) / 6;
    const group = groups.find(isNear);
    if (group) group.push(curve);
    else groups.push([curve]);
  }
  return groups;
}

function paint(
  canvas: HTMLCanvasElement,
  curves: readonly Curve[],
  scale: Scale,
  current: number,
): void {
  const { clientWidth: width, clientHeight: height } = canvas;
  const context = freshContext(canvas, width, height);
  const theme = currentTheme();
  const x = (position: number): number =>
    LEFT + ((width - LEFT - RIM) * position) / (curves[0].values.length - 1);
  const y = (value: number): number => height - RIM - (height - 2 * RIM) * scale.shareOf(value);

  context.font = `11px ${theme.font}`;
  context.textAlign = 'right';
  context.textBaseline = 'middle';
  for (const value of [0, 0.5, 1].map(scale.valueAt)) {
    context.fillStyle = theme.rule;
    context.fillRect(LEFT, Math.floor(y(value)), width - LEFT - RIM, 1);
    context.fillStyle = theme.muted;
    context.fillText(formatCompact(value), LEFT - 8, y(value), LEFT - 8);
  }
  context.fillRect(x(current) - 0.5, 0, 1, height);
  context.lineWidth = 2;
  context.lineJoin = 'round';
  for (const [index, { values }] of curves.entries()) {
    context.strokeStyle = context.fillStyle = theme.palette[index % PALETTE_SIZE];
    context.beginPath();
    for (const [position, value] of values.entries()) {
      if (Number.isNaN(value)) continue;
      // A note holds until it is noted again, so the curve goes in steps.
      if (Number.isFinite(values[position - 1]))
        context.lineTo(x(position), y(values[position - 1]));
      else context.moveTo(x(position), y(value));
      context.lineTo(x(position), y(value));
    }
    context.stroke();
    context.beginPath();
    context.arc(x(current), y(values[current]), 4, 0, 2 * Math.PI);
    context.fill();
  }
}

/** Adds the charts to `root`, and returns the function that moves their cursors. */
export function showNoteCharts(
  root: HTMLElement,
  rounds: readonly RoundData[],
  onSeek: (position: number) => void,
): (position: number) => void {
  let current = 0;
  const painters = grouped(curvesOf(rounds)).map((curves) => {
    const scale = scaleOf(curves.flatMap(({ values }) => values));
    const canvas = element('canvas', '');
    const key = element('figcaption', '');
    canvas.setAttribute('role', 'img');
    canvas.setAttribute('aria-label', `${curves.map(({ name }) => name).join(' and ')} by round`);
    canvas.addEventListener('click', ({ offsetX }) =>
      onSeek(
        Math.round(((rounds.length - 1) * (offsetX - LEFT)) / (canvas.clientWidth - LEFT - RIM)),
      ),
    );
    root.append(element('figure', '', key, canvas));
    const draw = (): void => {
      const entries = curves.map(({ name, values }, index) => {
        const value = Number.isNaN(values[current]) ? '–' : formatCompact(values[current]);
        return element(
          'span',
          '',
          swatch(index % PALETTE_SIZE),
          `${name} `,
          element('b', '', value),
        );
      });
      key.replaceChildren(...entries, scale.isLogarithmic ? element('small', '', 'log scale') : '');
      paint(canvas, curves, scale, current);
    };
    onAppearanceChange(canvas, draw);
    return draw;
  });
  return (position) => {
    current = position;
    for (const draw of painters) draw();
  };
}
