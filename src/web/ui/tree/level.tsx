// Shows the rows of one level of the tree, and loads more of them on demand.

import { type MouseEvent, type ReactNode, useEffect, useEffectEvent } from 'react';
import type { BranchWindow } from '../../../core/read/tree/windows.js';
import { messageOf } from '../../../model/errors.js';
import { number } from '../../../model/text/plurals.js';
import type { ViewContent } from '../../common/page.js';
import { vocabularyUrl } from '../../common/urls.js';
import { useApp, useConceptUrl, useVocabulary } from '../context.js';
import { Icon } from '../parts/icon.js';
import { Link } from '../parts/link.js';
import { Name } from '../parts/text.js';
import { lookUp } from '../requests.js';
import { canOpen, type LoadedBranch, placeUnder, repeatsAncestor, type TreePlace, useTree } from './state.js';

const ROWS_PER_LOAD = 100;
/** The server sends no more at once. Beyond it the window slides, which keeps the page light. */
const MAX_ROWS = 1000;

function depthOf(parent?: TreePlace): number {
  return parent ? depthOf(parent.parent) + 1 : 1;
}

/** People go through one ICD table for many entities, so the rows lead to the one that is open. */
export function linkedTab(content: ViewContent): string | undefined {
  return content.view === 'concept' && 'icd' in content.tab ? content.tab.name : undefined;
}

function TreeItem({ place, position, total }: { place: TreePlace; position: number; total: number }): ReactNode {
  const { kind, current, open, toggle, tabStop, mayMove, carried, over } = useTree();
  const urlOf = useConceptUrl();
  const { order } = useVocabulary();
  const tab = linkedTab(useApp().content);
  const { path, node, parent } = place;
  const isOpen = canOpen(place) ? open.has(path) : undefined;
  const click = (event: MouseEvent): void => {
    if (isOpen === undefined) return;
    const isTwisty = event.target instanceof Element && event.target.closest('.twisty') !== null;
    if (isTwisty) event.preventDefault();
    toggle(path, !(isTwisty && isOpen));
  };
  // Only the script needs these, and they would make the server's page much larger.
  const forScript = tabStop !== undefined && {
    tabIndex: tabStop === path ? 0 : -1,
    draggable: mayMove,
    'data-path': path,
    'data-carried': carried?.path === path || undefined,
    'data-drop': over?.path === path ? over.side : undefined,
  };
  return (
    <>
      <Link
        href={urlOf(node, { tab, tree: kind === node.kind ? undefined : kind })}
        role="treeitem"
        aria-level={depthOf(parent)}
        aria-posinset={position}
        aria-setsize={total}
        aria-expanded={isOpen}
        aria-selected={node.uri === current}
        onClick={click}
        {...forScript}
      >
        {repeatsAncestor(place) ? (
          <span className="twisty" title="It is also above itself: the hierarchy has a cycle">
            <Icon name="cycle" />
          </span>
        ) : (
          <span className="twisty" />
        )}
        <Name of={node} isLabelFirst={order === 'label'} />
      </Link>
      {isOpen && (
        <div className="level">
          <Level parent={place} />
        </div>
      )}
    </>
  );
}

/** Without a script it leads to a page that lists them. */
function More({
  parent,
  offset,
  onLoad,
  children,
}: {
  parent?: TreePlace;
  offset: number;
  onLoad(): void;
  children: string;
}): ReactNode {
  const { site } = useApp();
  const { kind, tabStop } = useTree();
  const { id } = useVocabulary();
  const urlOf = useConceptUrl();
  const href = parent
    ? urlOf(parent.node, { links: parent.node.kind === 'collection' ? 'skos:member' : 'skos:narrower', offset })
    : vocabularyUrl(site, id, kind === 'concept' ? 'top' : 'groups', { offset });
  const load = (event: MouseEvent<HTMLElement>): void => {
    event.preventDefault();
    // The row may go, and must not take the focus with it.
    const { previousElementSibling: before, nextElementSibling: after } = event.currentTarget;
    const neighbour = before instanceof HTMLAnchorElement ? before : after;
    if (neighbour instanceof HTMLElement) neighbour.focus({ preventScroll: true });
    onLoad();
  };
  return (
    <a
      className="more"
      href={href}
      role="treeitem"
      aria-level={depthOf(parent)}
      aria-selected={false}
      tabIndex={tabStop === undefined ? 0 : -1}
      onClick={load}
    >
      {children}
    </a>
  );
}

/** The children of one row, or the top. They are read when first shown, and again after any change. */
export function Level({ parent }: { parent?: TreePlace }): ReactNode {
  const { site, notify } = useApp();
  const { id: scheme, changedAt: asOf } = useVocabulary();
  const { kind, branches, put } = useTree();
  const uri = parent?.node.uri;
  const branch = branches.get(uri ?? '');
  const load = (offset: number, limit: number): void => {
    lookUp<BranchWindow>(site, 'branch', { scheme, kind, parent: uri, offset, limit }).then(
      (window) => put(uri ?? '', { ...window, asOf }),
      (error: unknown) => notify({ text: messageOf(error), isProblem: true }),
    );
  };
  const reload = useEffectEvent((old?: LoadedBranch) =>
    load(old?.offset ?? 0, Math.max(old?.items.length ?? 0, ROWS_PER_LOAD)),
  );
  useEffect(() => {
    if (branch?.asOf !== asOf) reload(branch);
  }, [branch, asOf]);
  if (!branch) return null;

  const { offset, items, total } = branch;
  const end = offset + items.length;
  const earlier = Math.max(0, offset - ROWS_PER_LOAD);
  const later = Math.max(offset, end + ROWS_PER_LOAD - MAX_ROWS);
  return (
    <>
      {offset > 0 && (
        <More parent={parent} offset={earlier} onLoad={() => load(earlier, Math.min(end - earlier, MAX_ROWS))}>
          {`Show earlier (${number(offset)})`}
        </More>
      )}
      {items.map((node, index) => (
        <TreeItem key={node.uri} place={placeUnder(parent, node)} position={offset + index + 1} total={total} />
      ))}
      {end < total && (
        <More parent={parent} offset={end} onLoad={() => load(later, end + ROWS_PER_LOAD - later)}>
          {`Show more (${number(total - end)})`}
        </More>
      )}
    </>
  );
}
