// The marks that plots are made of, and the sheet they lie on.

type Attributes = Readonly<Record<string, string | number>>;

export function element(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : value}"`,
  );
  return `<${name}${written.join('')}${content ? `>${content}</${name}>` : '/>'}`;
}

export const rounded = (value: number): number => Math.round(value * 10) / 10;

const escaped = (words: string): string =>
  words.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export const text = (x: number, y: number, words: string, classes = ''): string =>
  element('text', { x, y, ...(classes && { class: classes }) }, escaped(words));

export const line = (x1: number, y1: number, x2: number, y2: number, classes: string): string =>
  element('line', { x1, y1, x2, y2, class: classes });

/** Series differ in shape as well as colour, for readers who cannot tell the colours apart. */
const SHAPES = [
  'm-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
  'm-3.5-3.5h7v7h-7z',
  'm0-4.5l4.5 8h-9z',
  'm0-5l5 5l-5 5l-5-5z',
  'm0 4.5l4.5-8h-9z',
];
const LIGHT_COLOURS = ['#0072b2', '#d55e00', '#00875f', '#b0529a', '#8a6d00'];
const DARK_COLOURS = ['#56b4e9', '#ff8c42', '#3fd0a0', '#e592d1', '#e6cc4a'];

export function marker(series: number, x: number, y: number): string {
  // When the colours come round again, they do so with other shapes.
  const shape = SHAPES[(series + Math.floor(series / SHAPES.length)) % SHAPES.length];
  return element('path', { d: `M${rounded(x)} ${rounded(y)}${shape}`, class: 'mark' });
}

export const inSeries = (series: number, marks: readonly string[]): string =>
  element('g', { class: `s${series % LIGHT_COLOURS.length}` }, marks.join(''));

function theme(paper: string, ink: string, grid: string, colours: readonly string[]): string {
  const series = colours.map((colour, at) => `.s${at}{color:${colour}}`).join('');
  return `svg{color:${ink}}.paper{fill:${paper}}.grid{stroke:${grid}}${series}`;
}

const STYLE = [
  'text{font:13px system-ui,sans-serif;fill:currentColor}',
  '.title{font-size:16px;font-weight:600}.middle{text-anchor:middle}.end{text-anchor:end}',
  '.mark{fill:currentColor;fill-opacity:.85}.trend{fill:none;stroke:currentColor;stroke-width:2}',
  '.range{stroke:currentColor;opacity:.6}.reference{stroke:currentColor;stroke-dasharray:5 4}',
  theme('#fff', '#1f2328', '#dfe3e8', LIGHT_COLOURS),
  `@media(prefers-color-scheme:dark){${theme('#0d1117', '#e6edf3', '#30363d', DARK_COLOURS)}}`,
].join('\n');

/** It brings its own background, so it can be read on a page of any colour. */
export function sheet(width: number, height: number, title: string, marks: string[]): string {
  const content = [
    element('title', {}, escaped(title)),
    element('style', {}, STYLE),
    element('rect', { width, height, rx: 8, class: 'paper' }),
    ...marks,
  ];
  const viewBox = `0 0 ${width} ${height}`;
  const root = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox, role: 'img' };
  return `${element('svg', root, `\n${content.join('\n')}\n`)}\n`;
}
