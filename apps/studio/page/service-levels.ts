// The service levels: a row for each, and always an empty one for the next.
import type { Question } from '../src/types.js';
import { reveal } from './controls.js';
import { find } from './viewer.js';

const rowsOf = (): HTMLInputElement[][] =>
  [...document.querySelectorAll('.level')].map((row) => [...row.querySelectorAll('input')]);

const isFilled = ({ value }: HTMLInputElement): boolean => value.trim() !== '';

export function offerAnotherLevel(): void {
  const last = find(document, '.level:last-of-type');
  if (![...last.querySelectorAll('input')].every(isFilled)) return;
  const next = last.cloneNode(true) as HTMLElement;
  for (const input of next.querySelectorAll('input')) {
    input.value = '';
    input.removeAttribute('id');
  }
  last.after(next);
}

/** Those of the complete rows. */
export function serviceLevels(): Pick<Question['settings'], 'service'> {
  const service = rowsOf()
    .filter((row) => row.every(isFilled))
    .map(([share, within]) => ({
      // Without the rounding, 99.9% would be a little more than 0.999.
      share: Number((share.valueAsNumber / 100).toPrecision(15)),
      within: within.value.trim(),
    }));
  return service.length > 0 ? { service } : {};
}

/** Half a level would otherwise be dropped in silence. */
export function checkServiceLevels(): void {
  const empty = rowsOf()
    .filter((row) => row.some(isFilled))
    .flat()
    .find((input) => !isFilled(input));
  if (!empty) return;
  reveal(empty);
  throw new Error(
    'A service level needs both a share and a distance. Fill in both, or clear both.',
  );
}
