// Moves the focus through the tree with the keys of the WAI-ARIA tree pattern.

import type { KeyboardEvent } from 'react';
import { canOpen, type TreePlace, type TreeState } from './state.js';

const TYPING_PAUSE_MS = 700;
const typed = { text: '', at: 0 };

export function rowsIn(tree: Element | null): HTMLElement[] {
  return [...(tree?.querySelectorAll<HTMLElement>('[role=treeitem]') ?? [])];
}

/** In a tree that runs from right to left, the sideways arrows change places. */
export function keyOf({ key, currentTarget }: KeyboardEvent): string {
  if (currentTarget.getAttribute('dir') !== 'rtl') return key;
  if (key === 'ArrowLeft') return 'ArrowRight';
  return key === 'ArrowRight' ? 'ArrowLeft' : key;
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

/** The right arrow opens a row, and in an open one goes to its first child. */
function stepIn({ open, toggle }: TreeState, place: TreePlace, next: HTMLElement | undefined): void {
  if (!canOpen(place)) return;
  if (open.has(place.path)) next?.focus();
  else toggle(place.path, true);
}

/** The left arrow closes a row, and from a closed one goes to its parent. */
function stepOut({ open, toggle }: TreeState, place: TreePlace, rows: HTMLElement[]): void {
  const { path, parent } = place;
  if (canOpen(place) && open.has(path)) toggle(path, false);
  else if (parent) rows.find(({ dataset }) => dataset.path === parent.path)?.focus();
}

/** Typing goes to the row that starts so. A space follows the link, unless it is part of what is being typed. */
function typeAhead(key: string, rows: HTMLElement[], target: HTMLElement): void {
  if (key === ' ' && Date.now() - typed.at > TYPING_PAUSE_MS) target.click();
  else startingWith(key, rows, rows.indexOf(target))?.focus();
}

/** False if the key is not one of the pattern's. */
export function walk(event: KeyboardEvent, tree: TreeState, place: TreePlace | undefined): boolean {
  const { target } = event;
  if (event.altKey || event.ctrlKey || event.metaKey || !(target instanceof HTMLElement)) return false;
  const key = keyOf(event);
  const rows = rowsIn(event.currentTarget);
  const index = rows.indexOf(target);
  if (key === 'ArrowDown') rows[index + 1]?.focus();
  else if (key === 'ArrowUp') rows[index - 1]?.focus();
  else if (key === 'Home') rows[0]?.focus();
  else if (key === 'End') rows.at(-1)?.focus();
  else if (key === 'ArrowRight' && place) stepIn(tree, place, rows[index + 1]);
  else if (key === 'ArrowLeft' && place) stepOut(tree, place, rows);
  else if (key.length === 1 && key !== '/') typeAhead(key, rows, target);
  else return false;
  return true;
}
