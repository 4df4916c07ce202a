// The controls. Each is named as the command's config names its setting.
import { allTerms, objectives, type Term } from '@roundtable/facility-location/question';
import { capitalised, html, type Markup } from '@roundtable/viewer/parts';
import { labelOf } from './labels.js';

/** What the studio takes from a flag of the command. */
export interface FlagText {
  readonly help: string;
  /** A switch has none. */
  readonly placeholder?: string | undefined;
  readonly choices?: readonly string[] | undefined;
  readonly isNumber?: boolean | undefined;
}

export type FlagTexts = Readonly<Record<string, FlagText>>;

/** Marks a part of the form with the goals that this setting bears on. */
function goalsOf(key: string): Markup | false {
  const goals = Object.entries(objectives)
    .filter(
      ([, { excludes, ignores }]) => !(key in excludes || ignores.some((term) => term === key)),
    )
    .map(([goal]) => goal);
  // A budget limits the opening costs under every goal.
  const exception = key === 'openingCost' && html` data-also-with="budget"`;
  return key in allTerms && html` data-goals="${goals.join(' ')}"${exception}`;
}

const termsIn = (section: Term['section']): string[] =>
  Object.keys(allTerms).filter((key) => allTerms[key].section === section);

function control(key: string, { placeholder, choices, isNumber }: FlagText): Markup {
  const names = html`id="set-${key}" name="${key}" aria-describedby="help-${key}"`;
  if (choices) {
    const options = choices.map((choice) => html`<option>${choice}</option>`);
    return html`<select ${names}><option value="">automatic</option>${options}</select>`;
  }
  if (!placeholder) return html`<input ${names} type="checkbox">`;
  return isNumber
    ? html`<input ${names} type="number" step="any">`
    : html`<input ${names} type="text">`;
}

export function fields(flags: FlagTexts, keys: readonly string[] = Object.keys(flags)): Markup[] {
  return (
    keys
      // Files are chosen in the list of files.
      .filter((key) => key in flags && flags[key].placeholder !== 'file')
      .map((key) => {
        if (allTerms[key]?.kind === 'serviceLevels') return levelList(key);
        const { help, placeholder, choices } = flags[key];
        // A menu shows its choices itself.
        const words = choices ? help.replace(`: ${choices.join(', ')}`, '') : help;
        const hint = words
          .replace(/\b[KX]\b/, (letter) => (letter === 'K' ? 'this many' : 'this cost'))
          .replace(/--([a-z]+)/g, 'the file of $1');
        return html`<div class="field${!placeholder && ' switch'}"${goalsOf(key)}>
<label for="set-${key}">${labelOf(key)}</label>${control(key, flags[key])}
<small class="help" id="help-${key}">${capitalised(hint)}</small>
</div>`;
      })
  );
}

/** The page adds a row for each further level. */
function levelList(key: string): Markup {
  return html`<fieldset class="field levels" aria-describedby="help-${key}"><legend>${labelOf(key)}</legend>
<div class="level">
<input id="set-${key}" type="number" min="0" max="100" step="any" aria-label="Share of demand, in percent">% within
<input type="text" aria-label="Distance of the service level">
</div>
<small class="help" id="help-${key}">Serve at least this share of the demand within this distance, such as 150 or 30min</small>
</fieldset>`;
}

function siteList(key: string): Markup {
  return html`<div class="field" data-list="${key}">
<label for="set-${key}">${labelOf(key)}</label>
<input id="set-${key}" type="text" list="site-names" placeholder="A site's name" enterkeyhint="enter">
<ul class="chips"></ul>
</div>`;
}

export function questionForm(flags: FlagTexts): Markup {
  const goals = Object.entries(objectives).map(
    ([goal, { label }], at) =>
      html`<label><input type="radio" name="objective" value="${goal}"${at === 0 && html` id="set-objective" checked`}>${label}</label>`,
  );
  return html`<form id="question" class="step" aria-labelledby="question-heading" autocomplete="off">
<h2 id="question-heading"><span class="number">2</span>Your question</h2>
<fieldset class="goals"><legend>${labelOf('objective')}</legend>${goals}</fieldset>
${fields(flags, termsIn('main'))}
<details id="site-lists"><summary>Kept, forbidden and today's sites</summary>
<small>Click a site on the map, or type its name and press Enter. The plan is compared with today's sites.</small>
${termsIn('sites').map(siteList)}
<datalist id="site-names"></datalist>
</details>
<details${goalsOf('capacity')}><summary>Capacities, costs and rules</summary>
${fields(flags, termsIn('costs'))}
<details id="more-rules"><summary>Budget, groups, service and other rules</summary>
<small>Groups, and each place's own reach, handling cost or least load, are columns: give them their role under "Your places". Suppliers are one more file.</small>
${fields(flags, termsIn('rules'))}
</details>
</details>
<details><summary>The search</summary>${fields(flags, [...termsIn('search'), 'seed'])}</details>
<details${goalsOf('open')}><summary>Try a range of site counts</summary>
<div class="range">
<label>From <input id="range-from" type="number" value="1" step="any"></label>
<label>to <input id="range-to" type="number" value="20" step="any"></label>
<button type="button" id="draw-curve">Draw the curve</button>
</div>
</details>
<div class="actions">
<div id="failure" class="notice error" role="alert"></div>
<button id="solve" class="primary">Solve</button>
</div>
</form>`;
}
