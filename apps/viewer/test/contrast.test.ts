import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { PALETTE_SIZE } from '../page/theme.js';

const sheet = readFileSync(new URL('../page/styles/colours.css', import.meta.url), 'utf8');
const [light, dark] = sheet.split('@media');

function luminance(theme: string, name: string): number {
  const channels = theme.match(new RegExp(`--${name}: #(..)(..)(..);`))?.slice(1) ?? [];
  const [red, green, blue] = channels
    .map((hex) => Number.parseInt(hex, 16) / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

describe.each(Object.entries({ light, dark }))('the %s theme, by WCAG AA', (_, theme) => {
  function expectContrast(inks: string[], grounds: string[], least: number): void {
    for (const ink of inks) {
      for (const ground of grounds) {
        const [a, b] = [ink, ground].map((name) => luminance(theme, name) + 0.05);
        expect(Math.max(a / b, b / a), `${ink} on ${ground}`).toBeGreaterThanOrEqual(least);
      }
    }
  }

  it('has readable text', () => {
    const grounds = ['page', 'paper', 'land', 'sea', 'caution-ground'];
    expectContrast(['ink', 'muted', 'accent', 'good', 'caution'], grounds, 4.5);
  });

  it('has marks that stand out on the map', () => {
    const palette = Array.from({ length: PALETTE_SIZE }, (_, index) => `colour-${index}`);
    expectContrast([...palette, 'faint', 'mark'], ['land', 'paper'], 3);
  });
});
