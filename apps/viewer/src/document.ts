import { type Asset, licences, outlines, script, styles } from './assets.js';
import type { PageData } from './data/types.js';
import { html, jsonElement, Markup } from './html.js';

export interface Page {
  readonly title: string;
  /** What kind of page this is, shown above the title. */
  readonly kind: string;
  readonly notes: readonly string[];
  readonly sections: readonly (Markup | false | undefined)[];
  readonly data: PageData;
  /** Whether the page is one replay, which fills the window. */
  readonly isProjected?: boolean;
}

/** Only the page's own script and styles may run, and nothing may be fetched. */
export const policyFor = (script: Asset, styles: Asset, alsoRuns = ''): string =>
  [
    "default-src 'none'",
    `script-src '${script.hash}'${alsoRuns}`,
    `style-src '${styles.hash}'`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');

function footer(geographic: boolean): Markup {
  return html`<footer>
<p>Made with Roundtable.${geographic && ' Country outlines from Natural Earth (public domain).'}</p>
<details><summary>Licences of the libraries in this page</summary>
${licences.map(({ name, text }) => html`<h3>${name}</h3><pre>${text}</pre>`)}
</details>
</footer>`;
}

export function renderDocument({ title, kind, notes, sections, data, isProjected }: Page): string {
  const geographic = data.places?.geographic === true;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policyFor(script, styles)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${new Markup(styles.text)}</style>
</head>
<body${isProjected && html` class="projected"`}>
<header>
<p class="kind">${kind}</p>
<h1>${title}</h1>
${notes.length > 0 && html`<ul class="notes">${notes.map((note) => html`<li>${note}</li>`)}</ul>`}
</header>
<main>
<noscript><p class="notice">The map, the lists and the replay need JavaScript.</p></noscript>
${sections}
</main>
${footer(geographic)}
${jsonElement('page-data', JSON.stringify(data))}
${geographic && jsonElement('outlines', outlines)}
<script>${new Markup(script.text)}</script>
</body>
</html>
`.text;
}
