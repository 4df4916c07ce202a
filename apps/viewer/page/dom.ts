/** Strings become text nodes, so a name is never read as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: readonly (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  if (className) created.className = className;
  created.append(...children);
  return created;
}

export function find<Found extends HTMLElement>(root: ParentNode, selector: string): Found {
  const found = root.querySelector<Found>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

export function onClick(root: ParentNode, selector: string, listener: () => void): void {
  find(root, selector).addEventListener('click', listener);
}

/** Unlike `disabled`, this leaves the keyboard focus on a button that has just reached its end. */
export function setAvailable(button: HTMLElement, available: boolean): void {
  button.setAttribute('aria-disabled', String(!available));
}

export function readJson<Value>(id: string): Value {
  return JSON.parse(find(document, `#${id}`).textContent);
}

/** Sizes and clears a canvas, and returns a context that measures in CSS pixels. */
export function freshContext(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
): CanvasRenderingContext2D {
  // Beyond two, more pixels cost time and show nothing.
  const ratio = Math.min(2, devicePixelRatio);
  canvas.width = Math.max(1, Math.round(width * ratio));
  canvas.height = Math.max(1, Math.round(height * ratio));
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser cannot draw on a canvas.');
  context.scale(ratio, ratio);
  return context;
}
