import type { KeyboardEvent } from 'react';
import { canOpen, type Place, type TreeState } from './state.js';

const TYPING_PAUSE_MS = 700;
const typed = { text: '', at: 0 };

export function rowsIn(tree: Element | null): HTMLElement[] {
  return [...(tree?.querySelectorAll<HTMLElement>('[role=treeitem]') ?? [])];
}

/** In a tree that runs from right to left, the sideways arrows change places. */
export function keyOf({ key, currentTarget }: KeyboardEvent): string {
  if (currentTarget.getAttribute('dir') !== 'rtl') return key;
  return key === 'ArrowLeft' ? 'ArrowRight' : key === 'ArrowRight' ? 'ArrowLeft' : key;
}

function startingWith(key: string, rows: HTMLElement[], index: number): HTMLElement | undefined {
  const now = Date.now();
  typed.text = (now - typed.at < TYPING_PAUSE_MS ? typed.text : '') + key;
  typed.at = now;
  const { compare } = new Intl.Collator(undefined, { sensitivity: 'base' });
  const from = index + Number(typed.text.length === 1);
  return [...rows.slice(from), ...rows.slice(0, from)].find((row) =>
    [...row.querySelectorAll('bdi')].some(
      ({ textContent }) => compare(textContent.slice(0, typed.text.length), typed.text) === 0,
    ),
  );
}

/** The keys of the WAI-ARIA tree pattern. False if the key is not one of them. */
export function walk(event: KeyboardEvent, { open, toggle }: TreeState, place: Place | undefined): boolean {
  const [key, { target }] = [keyOf(event), event];
  if (event.altKey || event.ctrlKey || event.metaKey || !(target instanceof HTMLElement)) return false;
  const rows = rowsIn(event.currentTarget);
  const index = rows.indexOf(target);
  const isOpen = place && canOpen(place) ? open.has(place.path) : undefined;
  if (key === 'ArrowDown') rows[index + 1]?.focus();
  else if (key === 'ArrowUp') rows[index - 1]?.focus();
  else if (key === 'Home') rows[0]?.focus();
  else if (key === 'End') rows.at(-1)?.focus();
  else if (key === 'ArrowRight' && place) {
    if (isOpen) rows[index + 1]?.focus();
    else if (isOpen === false) toggle(place.path, true);
  } else if (key === 'ArrowLeft' && place) {
    if (isOpen) toggle(place.path, false);
    else if (place.parent) rows.find(({ dataset }) => dataset.path === place.parent?.path)?.focus();
  } else if (key === ' ' && Date.now() - typed.at > TYPING_PAUSE_MS) target.click();
  else if (key.length === 1 && key !== '/') startingWith(key, rows, index)?.focus();
  else return false;
  return true;
}
