// Wires the three steps to each other and to the worker.
import { proxy, wrap } from 'comlink';
import type { News, Question, Range, Solver } from '../src/types.js';
import { reveal, showSettingsFor, valuesOf } from './controls.js';
import { FileList } from './files.js';
import { inPlainWords } from './messages.js';
import { PlanDisplay } from './plan.js';
import { Preview } from './preview.js';
import { Scenarios } from './scenarios.js';
import { checkServiceLevels, offerAnotherLevel, serviceLevels } from './service-levels.js';
import { SiteLists } from './site-lists.js';
import { element, find, onClick, readJson, setAvailable } from './viewer.js';

const EXAMPLE_SITES = 12;
const MOST_POINTS = 200;

const embedded = readJson<{ worker: string; example: string; columns: string[] }>('studio');
const worker = new Worker(
  URL.createObjectURL(new Blob([embedded.worker], { type: 'text/javascript' })),
);
const solver = wrap<Solver>(worker);
const form = find<HTMLFormElement>(document, '#question');
const readingForm = find<HTMLFormElement>(document, '#reading');
const field = (id: string): HTMLInputElement => find(document, `#${id}`);

const files = new FileList(takeFiles, fail);
const preview = new Preview(embedded.columns, review);
const sites = new SiteLists(() => display.repaint());
const display: PlanDisplay = new PlanDisplay(sites);
const scenarios = new Scenarios(solver, display, fail);
let reviews = 0;
let lastReview = Promise.resolve();
let isWorking = false;
let hasScrolled = false;

function fail(error: unknown): void {
  const notice = find(document, '#failure');
  notice.replaceChildren(...inPlainWords(error instanceof Error ? error.message : `${error}`));
  notice.scrollIntoView({ block: 'nearest' });
}

async function ask(): Promise<Question | undefined> {
  const { input, ...others } = await files.current();
  const settings = valuesOf(form);
  // The default goes without saying in a config.
  if (settings.objective === 'cost') delete settings.objective;
  return (
    input && {
      files: { input, ...others },
      reading: { ...preview.columns, ...valuesOf(readingForm) },
      settings: { ...settings, ...serviceLevels() },
    }
  );
}

/** What was said about one file's columns and sites does not hold for another. */
function takeFiles(isNew: boolean): void {
  if (isNew) {
    preview.columns = {};
    readingForm.reset();
    sites.clear();
    find<HTMLDetailsElement>(document, '#columns').open = true;
  }
  find(document, '#understood').textContent = 'Reading…';
  review();
}

function review(): void {
  const own = ++reviews;
  find(document, '#failure').replaceChildren();
  lastReview = ask()
    .then(async (question) => {
      const understanding = question && (await solver.understand(question));
      if (own !== reviews) return;
      preview.show(understanding);
      const unit = understanding?.suffix.trim();
      find(form, '[for="set-maxDistance"]').dataset.unit = unit ? ` (${unit})` : '';
      sites.ids = understanding?.siteIds ?? [];
    })
    .catch(fail);
}

function showNews({ step, share, view }: News): void {
  if (!isWorking) return;
  if (share > 0) find<HTMLProgressElement>(document, '#working progress').value = share;
  find(document, '#working span').textContent = `${step}…`;
  if (!view) return;
  find(document, '#shown').textContent = 'the best so far';
  display.show(view, false);
  turnToPlan();
}

/** Once for each solve, so that the reader is free to look elsewhere. */
function turnToPlan(): void {
  if (hasScrolled) return;
  hasScrolled = true;
  find<HTMLDetailsElement>(document, '#columns').open = false;
  find(document, '#answer').scrollIntoView();
}

function setWorking(now: boolean): void {
  isWorking = now;
  const solve = find(document, '#solve');
  setAvailable(solve, !now);
  if (document.activeElement?.id === 'stop') solve.focus({ preventScroll: true });
  document.body.classList.toggle('working', now);
  find(document, '#working').hidden = !now;
  find(document, '#working progress').removeAttribute('value');
  find(document, '#working span').textContent = 'Finding a first plan…';
}

async function work(range?: Range): Promise<void> {
  if (isWorking) return;
  setWorking(true);
  hasScrolled = false;
  find(document, '#working').scrollIntoView({ block: 'nearest' });
  const announcement = find(document, '#announcement');
  announcement.textContent = 'Working.';
  find(document, '#failure').replaceChildren();
  try {
    // Typed names are matched to the sites that the last review finds.
    await lastReview;
    const asked = await ask();
    if (!asked)
      throw new Error('There are no places yet. Choose a file for --input, or try the example.');
    checkServiceLevels();
    const question = { ...asked, settings: { ...asked.settings, ...sites.settings() } };
    await hasOutlines;
    if (range) await scenarios.showCurve(await solver.sweep(question, range, proxy(showNews)));
    else await scenarios.show(await solver.solve(question, proxy(showNews)));
    announcement.textContent = find(document, '#summary .verdict').textContent;
    setWorking(false);
    turnToPlan();
  } catch (error) {
    announcement.textContent = '';
    await scenarios.show();
    setWorking(false);
    fail(error);
  }
}

function sweep(): void {
  const [from, to] = ['range-from', 'range-to'].map((id) => field(id).valueAsNumber);
  const isRange = [from, to].every(Number.isInteger) && from >= 1 && to > from;
  if (isRange && to - from < MOST_POINTS) work({ from, to });
  else {
    fail(
      `A range takes whole numbers from 1 up, the smaller first, and at most ${MOST_POINTS} of them.`,
    );
    reveal(field('range-from'));
  }
}

// The worker holds the outlines for its reports, so the file need not carry them twice.
const hasOutlines = solver.outlines().then((outlines) => {
  const holder = element('script', '', outlines);
  Object.assign(holder, { type: 'application/json', id: 'outlines' });
  document.body.append(holder);
});
worker.addEventListener('error', () => {
  setWorking(false);
  fail('The solver cannot run in this browser. Try a recent one, or use the facloc command.');
});

form.addEventListener('input', () => {
  offerAnotherLevel();
  showSettingsFor(form, `${valuesOf(form).objective}`);
  review();
});
form.addEventListener(
  'invalid',
  ({ target }) => target instanceof HTMLElement && reveal(target),
  true,
);
form.addEventListener('submit', (event) => {
  event.preventDefault();
  work();
});
readingForm.addEventListener('change', review);
readingForm.addEventListener('submit', (event) => event.preventDefault());
onClick(document, '#stop', () => solver.stop());
onClick(document, '#draw-curve', sweep);
onClick(document, '#example', () => {
  if (field('set-openingCost').value === '') field('set-open').value ||= `${EXAMPLE_SITES}`;
  files.take([new File([embedded.example], 'cities.csv')]);
});
