// Makes, reads and shows controls.
import { element, find } from './viewer.js';

type Control = HTMLInputElement | HTMLSelectElement;

export function button(label: string, act: () => void, className = ''): HTMLButtonElement {
  const created = element('button', className, label);
  created.type = 'button';
  created.addEventListener('click', act);
  return created;
}

export function removeButton(what: string, act: () => void): HTMLButtonElement {
  const created = button('×', act, 'remove');
  created.ariaLabel = `Remove ${what}`;
  return created;
}

/** The settings that a form's enabled controls hold. An empty one holds none. */
export function valuesOf(form: HTMLFormElement): Record<string, string | number | boolean> {
  const entries = [...new FormData(form)].flatMap(([key, value]) => {
    const { type } = form.querySelector<Control>(`[name="${key}"]`) ?? {};
    if (value === '') return [];
    return [[key, type === 'checkbox' || (type === 'number' ? Number(value) : value)]];
  });
  return Object.fromEntries(entries);
}

/** Hides the settings that have no bearing on the goal. They keep their values for later. */
export function showSettingsFor(form: HTMLFormElement, goal: string): void {
  for (const part of form.querySelectorAll<HTMLElement>('[data-goals]')) {
    const { goals, alsoWith } = part.dataset;
    const isNeeded = alsoWith !== undefined && find<Control>(form, `#set-${alsoWith}`).value !== '';
    part.hidden = !isNeeded && !goals?.split(' ').includes(goal);
  }
  for (const input of form.querySelectorAll('input')) {
    input.disabled = input.closest('[hidden]') !== null;
  }
}

export function reveal(control: HTMLElement): void {
  for (const part of document.querySelectorAll('details')) part.open ||= part.contains(control);
  control.focus({ preventScroll: true });
  control.scrollIntoView({ block: 'center' });
}
