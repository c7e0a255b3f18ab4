import type { Colour } from '../data.js';
import { button } from './dom.js';

const PALETTE = 6;
const ROLES: Readonly<Record<string, string>> = { reading: 'c0', expected: 'c1', truth: 'ink' };
const root = document.documentElement;

export type Paint = Colour | 'ink' | 'muted' | 'grid' | 'attack' | 'attack-shade' | 'paper';

/** Fires `change` when the colours do, so that canvases can be drawn again. */
export const theme = new EventTarget();

export function cssName(paint: Paint): string {
  return `--${typeof paint === 'number' ? `c${paint % PALETTE}` : (ROLES[paint] ?? paint)}`;
}

export function colour(paint: Paint): string {
  return getComputedStyle(root).getPropertyValue(cssName(paint)).trim();
}

/** Follows the system's theme until the reader chooses the other. */
export function themeButton(): HTMLElement {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const toggle = button('', () => apply(root.dataset.theme !== 'dark'));
  function apply(dark: boolean): void {
    root.dataset.theme = dark ? 'dark' : 'light';
    toggle.textContent = dark ? 'Light theme' : 'Dark theme';
    theme.dispatchEvent(new Event('change'));
  }
  system.addEventListener('change', () => apply(system.matches));
  apply(system.matches);
  return toggle;
}
