/** Text that is already HTML. Anything else put into a template is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

function toText(part: Part): string {
  if (part === false || part === undefined) return '';
  if (part instanceof Markup) return part.text;
  if (typeof part === 'object') return part.map(toText).join('');
  return String(part).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function html(literals: TemplateStringsArray, ...parts: readonly Part[]): Markup {
  return new Markup(literals.map((literal, at) => literal + toText(parts[at])).join(''));
}

/** Data for the page's script. With no `<` left in it, no name can end the element. */
export function jsonElement(id: string, json: string): Markup {
  const inert = new Markup(json.replaceAll('<', '\\u003c'));
  return html`<script type="application/json" id="${id}">${inert}</script>`;
}
