import { element } from '../dom.js';

/** What a map says about one of its points. */
export interface Details {
  readonly title: string;
  readonly subtitle: string;
  readonly facts: readonly (readonly [label: string, value: string])[];
}

/** An empty card is invisible. */
export function fillCard(card: HTMLElement, details: Details | undefined): void {
  card.replaceChildren();
  if (!details) return;
  const facts = details.facts.flatMap(([label, value]) => [
    element('dt', '', label),
    element('dd', '', value),
  ]);
  card.append(
    element('strong', '', details.title),
    element('small', '', details.subtitle),
    element('dl', '', ...facts),
  );
}

/** Puts a card beside a spot, on whichever side has room. */
export function placeCard(card: HTMLElement, within: HTMLElement, x: number, y: number): void {
  const beside = (at: number, size: number, room: number): string =>
    `${Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14)}px`;
  card.style.left = beside(x, card.offsetWidth, within.clientWidth);
  card.style.top = beside(y, card.offsetHeight, within.clientHeight);
}
