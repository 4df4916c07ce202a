// Colours and sizes the nodes by readings of the reader's choice.
import { formatCompact, formatValue } from '../../src/format.js';
import { element, find } from '../dom.js';
import { extent, scaleOf } from '../numbers.js';
import { PALETTE_SIZE, RAMP_SIZE, swatch } from '../theme.js';
import { everyValueOf, type Reading, valuesAt } from './readings.js';

/** The same through the whole run, so that a change of colour is a change of value. */
interface Shading {
  readonly reading: Reading;
  /** Which of the theme's lists `colourOf` indexes. */
  readonly colours: 'palette' | 'ramp';
  colourOf(value: number): number;
  /** Multiplies a node's radius. */
  sizeOf(value: number): number;
  readonly key: readonly (Node | string)[];
}

/** A shading, with its reading's values by slot at one moment. */
export type Shade = Shading & { readonly values: Float64Array };

export interface Shades {
  readonly colour?: Shade | undefined;
  readonly size?: Shade | undefined;
}

/** A field that changes over this many broadcasts is what the run is about, and is shown unasked. */
const STEADY = 20;

function shadingOf(reading: Reading, isForColour: boolean): Shading {
  const all = everyValueOf(reading);
  // There is no size below nothing.
  const isFloored = !isForColour && all.some((value) => value > 0);
  const values = isFloored ? all.map((value) => Math.max(0, value)) : all;
  const { shareOf, valueAt, isLogarithmic } = scaleOf(values);
  const [low, high] = values.length > 0 ? [0, 1].map((end) => formatCompact(valueAt(end))) : [];
  const sizeOf = (value: number): number => 0.7 + 1.6 * Math.sqrt(shareOf(value));
  const labels = [...new Set(values)];
  // A few whole numbers are labels, such as colours or decisions, and not amounts.
  if (isForColour && labels.length <= PALETTE_SIZE && labels.every(Number.isInteger)) {
    labels.sort((a, b) => a - b);
    const key = labels.map((label, at) => element('span', '', swatch(at), formatValue(label)));
    return { reading, colours: 'palette', colourOf: (value) => labels.indexOf(value), sizeOf, key };
  }
  const steps = isForColour
    ? element('span', 'ramp', ...Array.from({ length: RAMP_SIZE }, (_, at) => swatch(at, 'ramp')))
    : element('span', 'sizes', element('i', ''), element('i', ''), element('i', ''));
  return {
    reading,
    colours: 'ramp',
    colourOf: (value) => Math.round(shareOf(value) * (RAMP_SIZE - 1)),
    sizeOf,
    key: [low, steps, isLogarithmic ? `${high}, log scale` : high],
  };
}

/** A share, such as how far a site is open, may overshoot 0 and 1. It reads best as a size beside a colour. */
function defaultsOf(readings: readonly Reading[]): Partial<Record<keyof Shades, Reading>> {
  const steady = readings
    .filter(({ source, updates }) => source === 'Last broadcast' && updates.length >= STEADY)
    .filter(({ updates }) => `${[...updates[0].values]}` !== `${[...updates[STEADY - 1].values]}`)
    .sort((a, b) => b.updates.length - a.updates.length);
  const isShare = (reading: Reading): boolean => {
    const [low, high] = extent(everyValueOf(reading));
    return low <= 0 && low >= -2 && high <= 2;
  };
  const colour = steady.find((reading) => !isShare(reading)) ?? steady[0];
  return { colour, size: steady.find((reading) => reading !== colour && isShare(reading)) };
}

/** Fills in the two choices, and returns what they make of a position of the slider. */
export function offerShadings(
  root: HTMLElement,
  readings: readonly Reading[],
  count: number,
  onChange: () => void,
): (position: number) => Shades {
  const defaults = defaultsOf(readings);
  root.hidden = readings.length === 0;

  function offer(channel: keyof Shades): (position: number) => Shade | undefined {
    const select = find<HTMLSelectElement>(root, `.by-${channel} select`);
    const key = find(root, `.by-${channel} .legend`);
    for (const source of new Set(readings.map((reading) => reading.source))) {
      const options = readings.flatMap((reading, at) =>
        reading.source === source
          ? new Option(reading.name, `${at}`, false, reading === defaults[channel])
          : [],
      );
      select.append(Object.assign(element('optgroup', '', ...options), { label: source }));
    }
    let shading: Shading | undefined;
    function choose(): void {
      const reading = readings[Number(select.value)];
      shading = reading && shadingOf(reading, channel === 'colour');
      key.replaceChildren(...(shading?.key ?? []));
    }
    choose();
    select.addEventListener('change', () => {
      choose();
      onChange();
    });
    return (position) =>
      shading && { ...shading, values: valuesAt(shading.reading, position, count) };
  }

  const [colourAt, sizeAt] = [offer('colour'), offer('size')];
  return (position) => ({ colour: colourAt(position), size: sizeAt(position) });
}
