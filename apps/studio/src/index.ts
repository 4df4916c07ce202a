import { html, jsonElement, licences, Markup, policyFor } from '@roundtable/viewer/parts';
import { example, notices, script, styles, worker } from './assets.js';
import { type FlagTexts, fields, questionForm } from './form.js';

/** The command's tables of flags, from which the studio makes its controls. */
export interface StudioFlags {
  readonly solving: FlagTexts;
  readonly reading: FlagTexts;
  readonly columns: FlagTexts;
}

/** The report's, but for the worker, and the WebAssembly that unpacks some Parquet files. */
const policy = `${policyFor(script, styles, " 'wasm-unsafe-eval'")}; worker-src blob:`;

function placesSection(reading: FlagTexts): Markup {
  return html`<section id="places" class="step" aria-labelledby="places-heading">
<h2 id="places-heading"><span class="number">1</span>Your places</h2>
<div class="drop">
<p><strong>Drop your files here</strong>
<small>A spreadsheet with a name, a latitude, a longitude and a demand in each row. Or a table of distances, or a map layer.</small></p>
<ul id="files"></ul>
<label class="button"><input id="set-input" type="file" multiple>Choose files</label>
<label class="button" id="add" hidden><input id="add-file" type="file" multiple>Add a file</label>
<button type="button" id="example">Try the example</button>
</div>
<p id="understood" role="status"></p>
<div id="unread" class="notice error" role="alert"></div>
<ul id="doubts" class="notice" aria-label="Warnings about the files"></ul>
<div id="about-files" hidden>
<details id="columns" open><summary>First rows, and what each column is taken for</summary><div id="previews"></div></details>
<details><summary>How the files are read</summary><form id="reading" autocomplete="off">${fields(reading)}</form></details>
</div>
</section>`;
}

const answerSection: Markup = html`<section id="answer" class="step" aria-labelledby="answer-heading">
<h2 id="answer-heading"><span class="number">3</span>The plan<small id="shown"></small></h2>
<div id="working" hidden><progress aria-label="Effort spent"></progress><span></span>
<button type="button" id="stop">Stop with the best so far</button></div>
<p id="announcement" class="unseen" role="status"></p>
<p id="no-plan"><strong>No plan yet</strong>Its sites appear here on a map, with a proof of how much a better plan could save at most.</p>
<div id="curve"></div>
<div id="plan"></div>
<div id="map-holder"></div>
<div id="marks" hidden role="group"><button class="primary" form="question">Plan again</button></div>
<div id="keepsakes" hidden>
<section id="scenarios" aria-labelledby="scenarios-heading">
<h2 id="scenarios-heading">Scenarios</h2>
<div class="panel"><div class="scroller" tabindex="0"><table aria-labelledby="scenarios-heading"></table></div></div>
</section>
<section id="downloads" aria-labelledby="downloads-heading">
<h2 id="downloads-heading">Download</h2>
<div class="buttons"></div>
<p class="caption"></p>
<pre><code></code></pre>
</section>
</div>
<div id="details"></div>
</section>`;

/** The studio: one HTML page that needs no server and can fetch nothing. */
export function renderStudio({ solving, reading, columns }: StudioFlags): string {
  const outlineLicences = licences.filter(({ name }) => !notices.includes(`\n${name} `));
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>facloc studio</title>
<link rel="icon" href="data:,">
<style>${new Markup(styles.text)}</style>
</head>
<body>
<header>
<p class="kind">facloc studio</p>
<h1>Where should your sites be?</h1>
<p class="notes">All the work is done in this page. Your data never leaves it.</p>
</header>
<main>
<noscript><p class="notice">The studio needs JavaScript.</p></noscript>
${[placesSection(reading), questionForm(solving), answerSection]}
</main>
<footer>
<p>The <code>facloc</code> command also reads GeoPackage, proves optimality with HiGHS (<code>--exact</code>), replays the protocol, and takes larger inputs.</p>
<p>Made with Roundtable. The example's cities are from GeoNames (geonames.org), CC BY 4.0. Country outlines from Natural Earth (public domain).</p>
<details><summary>Licences of the libraries in this page</summary>
<pre>${notices}</pre>
${outlineLicences.map(({ name, text }) => html`<h3>${name}</h3><pre>${text}</pre>`)}
</details>
</footer>
${jsonElement('studio', JSON.stringify({ worker, example, columns: Object.keys(columns) }))}
<script>${new Markup(script.text)}</script>
</body>
</html>
`.text;
}
