// Keeps the branches that the tree has loaded and the rows that are open, from page to page.

import { createContext, use, useCallback, useState } from 'react';
import type { TreeNode } from '../../../core/read/tree/levels.js';
import type { BranchWindow } from '../../../core/read/tree/windows.js';
import { required } from '../../../model/errors.js';
import type { TreeKind, TreeStart } from '../../common/page.js';

/** A concept shows once under each parent, so a row is known by its path: its URIs with spaces between. */
export interface TreePlace {
  path: string;
  node: TreeNode;
  parent?: TreePlace;
}

/** `asOf` is the time of the project's last change when it was read. */
export type LoadedBranch = BranchWindow & { asOf: number };

export interface TreeState {
  kind: TreeKind;
  current?: string;
  /** By the parent's URI; `''` is the top. */
  branches: ReadonlyMap<string, LoadedBranch>;
  open: ReadonlySet<string>;
  /** The rows that show, from top to bottom. */
  places: TreePlace[];
  put(parent: string, branch: LoadedBranch): void;
  toggle(path: string, isOpen: boolean): void;
}

export function placeUnder(parent: TreePlace | undefined, node: TreeNode): TreePlace {
  return { path: parent ? `${parent.path} ${node.uri}` : node.uri, node, parent };
}

/** In a cycle a concept turns up below itself, and the tree ends there. */
export function repeatsAncestor({ parent, node }: TreePlace): boolean {
  let above = parent;
  while (above && above.node.uri !== node.uri) above = above.parent;
  return above !== undefined;
}

export function canOpen(place: TreePlace): boolean {
  return place.node.hasChildren && !repeatsAncestor(place);
}

type Loaded = Pick<TreeState, 'branches' | 'open'>;

function placesIn(loaded: Loaded, parent?: TreePlace): TreePlace[] {
  return (loaded.branches.get(parent?.node.uri ?? '')?.items ?? []).flatMap((node) => {
    const place = placeUnder(parent, node);
    return canOpen(place) && loaded.open.has(place.path) ? [place, ...placesIn(loaded, place)] : place;
  });
}

/** What the reader has opened stays open. If the new page's concept shows already, nothing moves. */
function joined(loaded: Loaded, start: TreeStart, asOf: number): Loaded {
  const sent = start.branches.map(([parent, window]): [string, LoadedBranch] => [parent, { ...window, asOf }]);
  const isFresh = loaded.branches.get('')?.asOf === asOf;
  if (isFresh && (!start.current || placesIn(loaded).some(({ node }) => node.uri === start.current)))
    return { branches: new Map([...sent, ...loaded.branches]), open: loaded.open };
  return { branches: new Map([...loaded.branches, ...sent]), open: new Set([...loaded.open, ...start.open]) };
}

export function useTreeState(start: TreeStart, asOf: number): TreeState {
  const [loaded, setLoaded] = useState(() => ({
    start,
    ...joined({ branches: new Map(), open: new Set() }, start, asOf),
  }));
  if (loaded.start !== start) setLoaded({ start, ...joined(loaded, start, asOf) });
  return {
    ...loaded,
    kind: start.kind,
    current: start.current,
    places: placesIn(loaded),
    put: useCallback(
      (parent, branch) => setLoaded((old) => ({ ...old, branches: new Map(old.branches).set(parent, branch) })),
      [],
    ),
    toggle: (path, isOpen) =>
      setLoaded((old) => ({
        ...old,
        open: new Set(isOpen ? [...old.open, path] : [...old.open].filter((each) => each !== path)),
      })),
  };
}

export type DropSide = 'before' | 'into' | 'after';

/** The path and side that a dragged row hovers over, and the row that is dragged or cut. */
export interface Carrying {
  carried?: TreePlace;
  over?: { path: string; side: DropSide };
}

export interface TreeTools extends TreeState, Carrying {
  /** The one row that Tab stops at; none before the script runs, when all are plain links. */
  tabStop?: string;
  mayMove: boolean;
}

export const TreeContext = createContext<TreeTools | null>(null);

export function useTree(): TreeTools {
  return required(use(TreeContext), 'tree');
}
