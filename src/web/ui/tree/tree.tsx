// Shows the tree, and looks after its focus and scrolling.

import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import type { Summary } from '../../../core/read/summaries.js';
import type { Direction } from '../../../model/text/language.js';
import type { TreeStart } from '../../common/page.js';
import { useApp, useIsLive, useMayEdit, useVocabulary } from '../context.js';
import { rowsIn, walk } from './keys.js';
import { Level } from './level.js';
import { TreeContext, useTreeState } from './state.js';
import { placeAt, useMoving } from './use-moving.js';

/** Scrolls the tree alone, and only if no row of the open concept can be seen. */
function reveal(tree: HTMLElement): void {
  const frame = tree.getBoundingClientRect();
  const rows = [...tree.querySelectorAll('[aria-selected=true]')].map((row) => row.getBoundingClientRect());
  const bottom = Math.min(frame.bottom, innerHeight);
  if (rows[0] && !rows.some((row) => row.top >= frame.top && row.bottom <= bottom))
    tree.scrollTop += rows[0].top - frame.top - frame.height / 3;
}

function directionOf(tops: Summary[]): Direction {
  return tops.filter(({ label }) => label?.direction === 'rtl').length > tops.length / 2 ? 'rtl' : 'ltr';
}

export function Tree({
  start,
  label,
  isUnfolded,
}: {
  start: TreeStart;
  label: string;
  isUnfolded: boolean;
}): ReactNode {
  const state = useTreeState(start, useVocabulary().changedAt);
  const { places, current } = state;
  const element = useRef<HTMLDivElement>(null);
  const [focused, setFocused] = useState<string>();
  const [moved, setMoved] = useState<string>();
  const { treeRows } = useApp();
  const isLive = useIsLive();
  const mayEdit = useMayEdit('editor');
  const { press, dragging, ...carrying } = useMoving(state, setMoved);
  const mayMove = isLive && mayEdit;

  // biome-ignore lint/correctness/useExhaustiveDependencies: only then may the tree scroll by itself
  useEffect(() => {
    if (element.current) reveal(element.current);
  }, [current, isUnfolded]);
  useEffect(() => {
    const row = moved && rowsIn(element.current).find(({ dataset }) => dataset.path === moved);
    if (!row) return;
    // On a slow network the user may have gone on to something else by now.
    const { activeElement, body } = document;
    if (activeElement === body || element.current?.contains(activeElement)) row.focus();
    setMoved(undefined);
  });

  const onKeyDown = (event: KeyboardEvent): void => {
    const place = placeAt(state, event.target);
    let isHandled = walk(event, state, place);
    if (!isHandled && mayMove && place) isHandled = press(event, place);
    if (isHandled) event.preventDefault();
  };
  const stop =
    places.find(({ path }) => path === focused) ?? places.find(({ node }) => node.uri === current) ?? places[0];
  if (!stop) return <p className="tree quiet">Nothing here yet.</p>;
  return (
    <TreeContext value={{ ...state, ...carrying, mayMove, tabStop: isLive ? stop.path : undefined }}>
      <div
        className="tree"
        role="tree"
        dir={directionOf(state.branches.get('')?.items ?? [])}
        aria-label={label}
        ref={element}
        onKeyDown={onKeyDown}
        onFocus={({ target }) => setFocused((old) => placeAt(state, target)?.path ?? old)}
        {...(mayMove && dragging)}
        {...(treeRows === undefined ? { children: <Level /> } : { dangerouslySetInnerHTML: { __html: treeRows } })}
      />
    </TreeContext>
  );
}
