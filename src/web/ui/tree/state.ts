import { createContext, use, useCallback, useState } from 'react';
import type { TreeNode } from '../../../core/read/tree/levels.js';
import type { BranchWindow } from '../../../core/read/tree/windows.js';
import { required } from '../../../model/errors.js';
import type { TreeKind, TreeStart } from '../../common/page.js';

/** A concept shows once under each parent, so a row is known by its path: its URIs with spaces between. */
export interface Place {
  path: string;
  node: TreeNode;
  parent?: Place;
}

/** `asOf` is the time of the project's last change when it was read. */
export type Branch = BranchWindow & { asOf: number };

export interface TreeState {
  kind: TreeKind;
  current?: string;
  /** By the parent's URI; `''` is the top. */
  branches: ReadonlyMap<string, Branch>;
  open: ReadonlySet<string>;
  /** The rows that show, from top to bottom. */
  places: Place[];
  put(parent: string, branch: Branch): void;
  toggle(path: string, isOpen: boolean): void;
}

export function placeUnder(parent: Place | undefined, node: TreeNode): Place {
  return { path: parent ? `${parent.path} ${node.uri}` : node.uri, node, parent };
}

/** In a cycle a concept turns up below itself, and the tree ends there. */
export function repeatsAncestor({ parent, node }: Place): boolean {
  return parent?.path.split(' ').includes(node.uri) ?? false;
}

export function canOpen(place: Place): boolean {
  return place.node.hasChildren && !repeatsAncestor(place);
}

type Held = Pick<TreeState, 'branches' | 'open'>;

function placesIn(held: Held, parent?: Place): Place[] {
  return (held.branches.get(parent?.node.uri ?? '')?.items ?? []).flatMap((node) => {
    const place = placeUnder(parent, node);
    return canOpen(place) && held.open.has(place.path) ? [place, ...placesIn(held, place)] : place;
  });
}

/** What the reader has opened stays open. If the new page's concept shows already, nothing moves. */
function joined(held: Held, start: TreeStart, asOf: number): Held {
  const sent = start.branches.map(([parent, window]): [string, Branch] => [parent, { ...window, asOf }]);
  const isFresh = held.branches.get('')?.asOf === asOf;
  if (isFresh && (!start.current || placesIn(held).some(({ node }) => node.uri === start.current)))
    return { branches: new Map([...sent, ...held.branches]), open: held.open };
  return { branches: new Map([...held.branches, ...sent]), open: new Set([...held.open, ...start.open]) };
}

export function useTreeState(start: TreeStart, asOf: number): TreeState {
  const [held, setHeld] = useState(() => ({ start, ...joined({ branches: new Map(), open: new Set() }, start, asOf) }));
  if (held.start !== start) setHeld({ start, ...joined(held, start, asOf) });
  return {
    ...held,
    kind: start.kind,
    current: start.current,
    places: placesIn(held),
    put: useCallback(
      (parent, branch) => setHeld((old) => ({ ...old, branches: new Map(old.branches).set(parent, branch) })),
      [],
    ),
    toggle: (path, isOpen) =>
      setHeld((old) => ({
        ...old,
        open: new Set(isOpen ? [...old.open, path] : [...old.open].filter((each) => each !== path)),
      })),
  };
}

export type Side = 'before' | 'into' | 'after';

/** The path and side that a dragged row hovers over, and the row that is dragged or cut. */
export interface Carrying {
  carried?: Place;
  over?: { path: string; side: Side };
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
