// The page's address names what is shown, as in run.html#round=7&view=diagram.

export interface Place {
  /** Of the slider. It may lie beyond the end. */
  readonly position: number;
  readonly view: string | undefined;
}

/** Safari refuses to change an address more than about three times a second. */
const REST_MS = 350;
let pending: number | undefined;

/** What the address asks of the replay with this index, if anything. */
export function readAddress(index: number): Place | undefined {
  const asked = new URLSearchParams(location.hash.slice(1));
  if (!asked.has('round') && !asked.has('view')) return undefined;
  if (Number(asked.get('run') ?? 1) !== index + 1) return undefined;
  const round = asked.get('round') === 'end' ? Infinity : Math.floor(Number(asked.get('round')));
  return { position: (round || 1) - 1, view: asked.get('view') ?? undefined };
}

/** Adds nothing to the browser's history. */
export function writeAddress(index: number, round: number | 'end', view: string | undefined): void {
  const parts = [index > 0 && `run=${index + 1}`, `round=${round}`, view && `view=${view}`];
  const address = new URL(location.href);
  address.hash = parts.filter(Boolean).join('&');
  clearTimeout(pending);
  pending = setTimeout(() => history.replaceState(null, '', address), REST_MS);
}
