import { type DragEvent, type KeyboardEvent, useState } from 'react';
import { titleOf } from '../../common/names.js';
import { useApp, useVocabulary } from '../context.js';
import { lookUp } from '../requests.js';
import { useAction, useSaving } from '../use-saving.js';
import { keyOf } from './keys.js';
import { type Carrying, type Place, placeUnder, type Side, type TreeState } from './state.js';

export interface Moving extends Carrying {
  /** False if the key is not one that moves. */
  press(event: KeyboardEvent, place: Place): boolean;
  dragging: Record<'onDragStart' | 'onDragOver' | 'onDrop' | 'onDragEnd', (event: DragEvent) => void>;
}

export function placeAt({ places }: TreeState, target: EventTarget): Place | undefined {
  const path = target instanceof Element ? target.closest<HTMLElement>('[data-path]')?.dataset.path : undefined;
  return places.find((place) => place.path === path);
}

/** Moving rows by dragging and by keyboard. `onMoved` gets the row's new path. */
export function useMoving(tree: TreeState, onMoved: (path: string) => void): Moving {
  const { site, notify, openDialog } = useApp();
  const vocabulary = useVocabulary();
  const saving = useSaving();
  const { act } = useAction();
  const [{ carried, over }, carry] = useState<Carrying>({});

  const parentFor = (target: Place, side: Side): Place | undefined => (side === 'into' ? target : target.parent);
  const isSortedByHand = (parent?: Place): boolean => tree.branches.get(parent?.node.uri ?? '')?.byPosition ?? false;

  // A move replaces one link with another of its kind, and nothing goes below itself.
  const fits = (place: Place, target: Place, side: Side): boolean => {
    const parent = parentFor(target, side);
    const kind = parent?.node.kind ?? tree.kind;
    const isSameKind =
      kind === (place.parent?.node.kind ?? tree.kind) && (parent !== undefined || place.node.kind === kind);
    return isSameKind && !target.path.split(' ').includes(place.node.uri);
  };

  const move = (place: Place, target: Place | undefined, side: Side): void => {
    if (!target || !fits(place, target, side)) return;
    const { uri } = place.node;
    const parent = parentFor(target, side);
    const [from, to] = [place.parent?.node.uri ?? vocabulary.uri, parent?.node.uri ?? vocabulary.uri];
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
      const where =
        from === to ? `${side} “${titleOf(target.node)}”` : parent ? `to “${titleOf(parent.node)}”` : 'to the top';
      await saving.move({ op: 'move', uri, from, to, index }, `Moved “${titleOf(place.node)}” ${where}.`);
      if (parent) tree.toggle(parent.path, true);
      onMoved(placeUnder(parent, place.node).path);
    });
  };

  const press = (event: KeyboardEvent, place: Place): boolean => {
    const { key, altKey, shiftKey, ctrlKey, metaKey } = event;
    const siblings = tree.places.filter(({ parent }) => parent === place.parent);
    const beside = (step: number): Place | undefined => siblings[siblings.indexOf(place) + step];
    // With Shift, because Alt and a sideways arrow is the browser's Back and Forward.
    const arrow = altKey && shiftKey ? keyOf(event) : '';
    const command = ctrlKey || metaKey ? key.toLowerCase() : '';
    if (arrow === 'ArrowUp') move(place, beside(-1), 'before');
    else if (arrow === 'ArrowDown') move(place, beside(1), 'after');
    else if (arrow === 'ArrowRight') move(place, beside(-1), 'into');
    else if (arrow === 'ArrowLeft') move(place, place.parent, 'after');
    else if (command === 'x') {
      carry({ carried: place });
      notify({ text: `Go to the new parent of “${titleOf(place.node)}”, and paste.` });
    } else if (carried && (command === 'v' || key === 'Escape')) {
      if (command === 'v') move(carried, place, 'into');
      carry({});
    } else return false;
    return true;
  };

  const landingOf = ({ target, clientY }: DragEvent): { place: Place; side: Side } | undefined => {
    const place = placeAt(tree, target);
    const box = target instanceof Element ? target.closest('[data-path]')?.getBoundingClientRect() : undefined;
    if (!carried || !place || !box) return undefined;
    const height = (clientY - box.top) / box.height;
    const side = height < 0.25 ? 'before' : height > 0.75 ? 'after' : 'into';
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
