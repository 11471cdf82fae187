// Moves rows of the tree by dragging and by keyboard.

import { type DragEvent, type KeyboardEvent, useState } from 'react';
import { titleOf } from '../../common/names.js';
import { useApp, useVocabulary } from '../context.js';
import { lookUp } from '../requests.js';
import { useAction, useSaving } from '../use-saving.js';
import { keyOf } from './keys.js';
import { type Carrying, type DropSide, placeUnder, type TreePlace, type TreeState } from './state.js';

/** A drop on this share of a row's height, at its top or bottom, goes beside the row rather than into it. */
const EDGE = 0.25;

export interface Moving extends Carrying {
  /** False if the key is not one that moves. */
  press(event: KeyboardEvent, place: TreePlace): boolean;
  dragging: Record<'onDragStart' | 'onDragOver' | 'onDrop' | 'onDragEnd', (event: DragEvent) => void>;
}

export function placeAt({ places }: TreeState, target: EventTarget): TreePlace | undefined {
  const path = target instanceof Element ? target.closest<HTMLElement>('[data-path]')?.dataset.path : undefined;
  return places.find((place) => place.path === path);
}

/** `height` runs from 0 at the top of a row to 1 at its bottom. */
function sideAt(height: number): DropSide {
  if (height < EDGE) return 'before';
  return height > 1 - EDGE ? 'after' : 'into';
}

/** Where an arrow key takes a row. There is no target at the end of its siblings, nor outwards from the top. */
function stepFor(
  key: string,
  place: TreePlace,
  { places }: TreeState,
): { target?: TreePlace; side: DropSide } | undefined {
  const siblings = places.filter(({ parent }) => parent === place.parent);
  const index = siblings.indexOf(place);
  if (key === 'ArrowUp') return { target: siblings[index - 1], side: 'before' };
  if (key === 'ArrowDown') return { target: siblings[index + 1], side: 'after' };
  if (key === 'ArrowRight') return { target: siblings[index - 1], side: 'into' };
  return key === 'ArrowLeft' ? { target: place.parent, side: 'after' } : undefined;
}

function destinationName(parent: TreePlace | undefined): string {
  return parent ? `“${titleOf(parent.node)}”` : 'the top';
}

/** `onMoved` gets the row's new path. */
export function useMoving(tree: TreeState, onMoved: (path: string) => void): Moving {
  const { site, notify, openDialog } = useApp();
  const vocabulary = useVocabulary();
  const saving = useSaving();
  const { act } = useAction();
  const [{ carried, over }, carry] = useState<Carrying>({});

  const parentFor = (target: TreePlace, side: DropSide): TreePlace | undefined =>
    side === 'into' ? target : target.parent;
  const isSortedByHand = (parent?: TreePlace): boolean =>
    tree.branches.get(parent?.node.uri ?? '')?.byPosition ?? false;

  // A move replaces one link with another of its kind, and nothing goes below itself.
  const fits = (place: TreePlace, target: TreePlace, side: DropSide): boolean => {
    const parent = parentFor(target, side);
    const kind = parent?.node.kind ?? tree.kind;
    const isSameKind =
      kind === (place.parent?.node.kind ?? tree.kind) && (parent !== undefined || place.node.kind === kind);
    return isSameKind && !target.path.split(' ').includes(place.node.uri);
  };

  const move = (place: TreePlace, target: TreePlace | undefined, side: DropSide): void => {
    if (!target || !fits(place, target, side)) return;
    const { uri } = place.node;
    const parent = parentFor(target, side);
    const from = place.parent?.node.uri ?? vocabulary.uri;
    const to = parent?.node.uri ?? vocabulary.uri;
    if (from === to && side === 'into') return;
    if (from === to && !isSortedByHand(parent)) {
      openDialog({ view: 'order-by-hand' });
      return;
    }
    act(async () => {
      const beside = {
        scheme: vocabulary.id,
        kind: tree.kind,
        parent: parent?.node.uri,
        sibling: target.node.uri,
        side,
        moving: uri,
      };
      const { index } =
        side !== 'into' && isSortedByHand(parent) ? await lookUp<{ index?: number }>(site, 'place', beside) : {};
      const where = from === to ? `${side} “${titleOf(target.node)}”` : `to ${destinationName(parent)}`;
      await saving.move({ op: 'move', uri, from, to, index }, `Moved “${titleOf(place.node)}” ${where}.`);
      if (parent) tree.toggle(parent.path, true);
      onMoved(placeUnder(parent, place.node).path);
    });
  };

  const cutOrPaste = ({ key, ctrlKey, metaKey }: KeyboardEvent, place: TreePlace): boolean => {
    const command = ctrlKey || metaKey ? key.toLowerCase() : '';
    if (command === 'x') {
      carry({ carried: place });
      notify({ text: `Go to the new parent of “${titleOf(place.node)}”, and paste.` });
    } else if (carried && (command === 'v' || key === 'Escape')) {
      if (command === 'v') move(carried, place, 'into');
      carry({});
    } else return false;
    return true;
  };

  const press = (event: KeyboardEvent, place: TreePlace): boolean => {
    // With Shift, because Alt and a sideways arrow is the browser's Back and Forward.
    const step = event.altKey && event.shiftKey ? stepFor(keyOf(event), place, tree) : undefined;
    if (!step) return cutOrPaste(event, place);
    move(place, step.target, step.side);
    return true;
  };

  const landingOf = ({ target, clientY }: DragEvent): { place: TreePlace; side: DropSide } | undefined => {
    const place = placeAt(tree, target);
    const box = target instanceof Element ? target.closest('[data-path]')?.getBoundingClientRect() : undefined;
    if (!carried || !place || !box) return undefined;
    const side = sideAt((clientY - box.top) / box.height);
    return fits(carried, place, side) ? { place, side } : undefined;
  };

  return {
    carried,
    over,
    press,
    dragging: {
      onDragStart: ({ target }) => carry({ carried: placeAt(tree, target) }),
      onDragEnd: () => carry({}),
      onDragOver(event): void {
        const landing = landingOf(event);
        if (landing) event.preventDefault();
        if (landing?.place.path !== over?.path || landing?.side !== over?.side)
          carry({ carried, over: landing && { path: landing.place.path, side: landing.side } });
      },
      onDrop(event): void {
        event.preventDefault();
        const landing = landingOf(event);
        if (carried && landing) move(carried, landing.place, landing.side);
        carry({});
      },
    },
  };
}
