// The answers so far, side by side, with the curve of a sweep and the shown one's downloads.

import { objectiveOf } from '@roundtable/facility-location/question';
import type { Remote } from 'comlink';
import { describeSettings } from '../src/labels.js';
import type { Curve, Download, Scenario, Solver } from '../src/types.js';
import { button, removeButton } from './controls.js';
import { type PlanDisplay, parse } from './plan.js';
import { element, find, formatNumber, showSweep } from './viewer.js';

const DOWNLOADS: Readonly<Record<Download, string>> = {
  xlsx: 'Plan as Excel',
  csv: 'Plan as CSV',
  sites: 'Sites as CSV',
  geojson: 'Plan as GeoJSON',
  json: 'Result as JSON',
  report: 'Report',
  config: 'Config',
  input: 'Input',
};
/** Long enough for a browser that first asks where to save. */
const LINK_MS = 600_000;

function save(name: string, blob: Blob): void {
  const link = element('a', '');
  link.download = name;
  link.href = URL.createObjectURL(blob);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), LINK_MS);
}

function questionOf({ input, settings, wasStopped }: Scenario): HTMLElement {
  const lines = [input, ...describeSettings(settings, formatNumber)];
  if (wasStopped) lines.push('Stopped early');
  const details = lines.map((line) => element('small', '', line));
  return element('div', '', objectiveOf(settings).label, ...details);
}

export class Scenarios {
  private readonly names = new Map<Scenario, string>();
  private points: readonly Scenario[] = [];
  private shown: Scenario | undefined;
  private count = 0;

  constructor(
    private readonly solver: Remote<Solver>,
    private readonly display: PlanDisplay,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Shows a scenario, and lists it if it is new. By default, shows the last one again. */
  async show(scenario = this.shown): Promise<void> {
    this.shown = scenario;
    const view = scenario && (await this.solver.view(scenario.id));
    if (scenario !== this.shown) return;
    if (scenario && !this.names.has(scenario)) this.names.set(scenario, `Scenario ${++this.count}`);
    this.display.show(view);
    find(document, '#keepsakes').hidden = !scenario;
    find(document, '#shown').textContent = scenario
      ? `${this.names.get(scenario)}, ${scenario.input}`
      : '';
    find(document, '#curve').hidden = !scenario || !this.points.includes(scenario);
    this.showTable();
    if (scenario) this.showDownloads(scenario);
  }

  async showCurve({ html, scenarios }: Curve): Promise<void> {
    await this.solver.forget(this.points.filter((one) => !this.names.has(one)).map(({ id }) => id));
    this.points = scenarios;
    find(document, '#curve').replaceChildren(parse(html));
    // It chooses a point at once, and again at every click.
    await new Promise((shown) => showSweep((point) => shown(this.choose(scenarios[point]))));
  }

  private choose(scenario: Scenario | undefined): Promise<void> {
    return this.show(scenario).catch(this.onError);
  }

  private remove(scenario: Scenario): void {
    this.names.delete(scenario);
    if (!this.points.includes(scenario)) this.solver.forget([scenario.id]);
    if (scenario === this.shown) this.shown = [...this.names.keys()].at(-1);
    find(document, this.shown ? '#scenarios .scroller' : '#solve').focus();
    this.choose(this.shown);
  }

  private showTable(): void {
    const scenarios = [...this.names.keys()];
    const row = (
      label: string,
      tag: 'th' | 'td',
      content: (one: Scenario) => (Node | string)[],
    ) => {
      const heading = element('th', '', label);
      heading.scope = 'row';
      const cells = scenarios.map((one) =>
        element(tag, one === this.shown ? 'shown' : '', ...content(one)),
      );
      return element('tr', '', heading, ...cells);
    };
    const head = row('Name', 'th', (one) => {
      const name = this.names.get(one) ?? '';
      const show = button(name, () => this.choose(one), 'link');
      show.id = `scenario-${one.id}`;
      show.ariaPressed = String(one === this.shown);
      return [show, removeButton(name, () => this.remove(one))];
    });
    const rows = (['figures', 'lists'] as const).flatMap((part) =>
      [...new Set(scenarios.flatMap((one) => Object.keys(one[part])))].map((label) =>
        row(label, 'td', (one) => [one[part][label] ?? '–']),
      ),
    );
    const focused = document.activeElement?.closest('#scenarios .link')?.id;
    find(document, '#scenarios table').replaceChildren(
      element('thead', '', head),
      element(
        'tbody',
        '',
        row('Question', 'td', (one) => [questionOf(one)]),
        ...rows,
      ),
    );
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  private showDownloads({ id, files, command, wasStopped }: Scenario): void {
    const buttons = (Object.keys(DOWNLOADS) as Download[]).flatMap((kind) => {
      const name = files[kind];
      if (name === undefined) return [];
      return button(DOWNLOADS[kind], () => {
        this.solver.download(id, kind).then((blob) => save(name, blob), this.onError);
      });
    });
    find(document, '#downloads .buttons').replaceChildren(...buttons);
    find(document, '#downloads .caption').textContent = wasStopped
      ? 'This search was stopped early, so its plan cannot be repeated exactly. With the config beside your files, this asks the same question:'
      : 'With the config beside your files, this command gives the same plan:';
    find(document, '#downloads code').textContent = command;
  }
}
