// The buttons that give the whole stage to one picture.
import { find } from '../dom.js';

export interface Views {
  /** An unknown view, or none, is the one that the page began with. */
  choose(view: string | undefined): void;
  /** Undefined for the one that the page began with. */
  chosen(): string | undefined;
}

export function offerViews(root: HTMLElement, onChoice: () => void): Views {
  const { dataset } = find(root, '.stage');
  const first = dataset.view;
  const buttons = [...root.querySelectorAll<HTMLButtonElement>('.views button')];

  function choose(view: string | undefined): void {
    dataset.view = buttons.some(({ value }) => value === view) ? view : first;
    for (const button of buttons) {
      button.setAttribute('aria-pressed', `${button.value === dataset.view}`);
    }
  }

  for (const button of buttons) {
    button.addEventListener('click', () => {
      choose(button.value);
      onChoice();
    });
  }
  choose(first);
  return { choose, chosen: () => (dataset.view === first ? undefined : dataset.view) };
}
