import { InputError } from '../input-error.js';

export function requireKind(what: string, kind: string, kinds: readonly string[]): void {
  if (!kinds.includes(kind)) {
    throw new InputError(`There is no ${what} of kind "${kind}". Use one of ${kinds.join(', ')}.`);
  }
}

export function requireCount(name: string, value: number): void {
  if (!Number.isInteger(value) || value < 1) {
    throw new InputError(`${name} must be a whole number from 1 up, not ${value}.`);
  }
}

export function requireAmount(name: string, value: number): void {
  if (!(value >= 0 && value < Infinity)) {
    throw new InputError(`${name} must be a finite number from 0 up, not ${value}.`);
  }
}

export function requireWithin(limit: number, size: number, unit: string): void {
  if (size > limit) {
    const [asked, most] = [size, limit].map((count) => Math.ceil(count).toLocaleString('en-US'));
    throw new InputError(`That takes ${asked} ${unit}, and the limit is ${most}. Ask for less.`);
  }
}
