import { html, type Markup } from '../html.js';

/** An empty table with its search box and pager. The page's script fills it. */
export function listSection(id: string, heading: string): Markup {
  return html`<section id="${id}">
<div class="heading">
<h2 id="${id}-heading">${heading}</h2>
<input type="search" placeholder="Find by name" aria-label="Find ${id} by name">
</div>
<div class="panel">
<div class="scroller"><table aria-labelledby="${id}-heading"><thead></thead><tbody></tbody></table></div>
<div class="pager">
<span role="status"></span>
<button type="button" class="previous">Previous</button>
<button type="button" class="next">Next</button>
</div>
</div>
</section>`;
}
