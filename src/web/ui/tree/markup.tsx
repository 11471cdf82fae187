// Renders the tree on the server. It is most of a page, and most of it is the same on the next, so rows are kept.

import { renderToString } from 'react-dom/server';
import type { TreeNode } from '../../../core/read/tree/levels.js';
import type { PageData, TreeStart } from '../../common/page.js';
import { AppContext, type AppState } from '../context.js';
import { Level, linkedTab } from './level.js';
import { canOpen, type LoadedBranch, placeUnder, TreeContext, type TreePlace, type TreeTools } from './state.js';

/** The rows of a level, all closed and none selected, as they are for one choice of language, tab and path. */
interface KeptLevel {
  variant: string;
  rows: string[];
}

/** The server caches a level's items until its project changes, and its rows go when they do. */
const kept = new WeakMap<TreeNode[], KeptLevel>();

/** A row is one link, and no text can hold this. */
const END_OF_ROW = /(?<=<\/a>)/;

function ignore(): void {
  // Nothing is clicked on the server.
}

function closedRows(page: PageData, { kind }: TreeStart, branch: LoadedBranch, parent?: TreePlace): string[] {
  const stay = async (): Promise<void> => ignore();
  const app: AppState = { ...page, go: stay, refresh: stay, unsaved: new Set(), notify: ignore, openDialog: ignore };
  const branches = new Map([[parent?.node.uri ?? '', branch]]);
  const tree: TreeTools = { kind, branches, open: new Set(), places: [], put: ignore, toggle: ignore, mayMove: false };
  return renderToString(
    <AppContext value={app}>
      <TreeContext value={tree}>
        <Level parent={parent} />
      </TreeContext>
    </AppContext>,
  ).split(END_OF_ROW);
}

function switchedOn(row: string, attribute: string): string {
  return row.replace(` ${attribute}="false"`, ` ${attribute}="true"`);
}

/** The same markup as `Level` gives for the whole tree, which the browser's script then takes over. */
export function treeMarkup(page: PageData, tree: TreeStart): string {
  const { site, content, vocabulary } = page;
  const choices = JSON.stringify([site.basePath, site.lang, site.deprecated, linkedTab(content)]);
  const branches = new Map(tree.branches);
  const levelBelow = (parent?: TreePlace): string => {
    const branch = branches.get(parent?.node.uri ?? '');
    if (!branch) return '';
    const variant = choices + (parent?.path ?? '');
    let level = kept.get(branch.items);
    if (level?.variant !== variant) {
      level = { variant, rows: closedRows(page, tree, { ...branch, asOf: vocabulary?.changedAt ?? 0 }, parent) };
      kept.set(branch.items, level);
    }
    // A stretch that starts further down has a row that leads to the earlier ones.
    const firstItem = Number(branch.offset > 0);
    const rows = level.rows.map((closed, index) => {
      const node = branch.items[index - firstItem];
      if (!node) return closed;
      const row = node.uri === tree.current ? switchedOn(closed, 'aria-selected') : closed;
      const place = placeUnder(parent, node);
      if (!tree.open.includes(place.path) || !canOpen(place)) return row;
      return `${switchedOn(row, 'aria-expanded')}<div class="level">${levelBelow(place)}</div>`;
    });
    return rows.join('');
  };
  return levelBelow();
}
