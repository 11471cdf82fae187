// Reads the branches that the tree shows when a page opens.

import type { Database } from '../../core/database.js';
import type { Summary } from '../../core/read/summaries.js';
import { type BranchWindow, readBranch } from '../../core/read/tree/windows.js';
import type { Actor } from '../../model/access.js';
import type { TreeKind, TreeStart } from '../common/page.js';
import type { Choices } from '../routes/parameters.js';

/** More would make the tree too long to scan. The page lists all paths. */
const MAX_OPEN_PATHS = 3;
const MAX_OPEN_DEPTH = 40;

/** The tree, opened along the paths to a resource. */
export async function treeStart(
  database: Database,
  actor: Actor,
  { scheme, kind, lang, deprecated }: Choices & { scheme: string; kind: TreeKind },
  paths: Summary[][] = [],
): Promise<TreeStart> {
  const branches = new Map<string, BranchWindow>();
  const load = async (parent?: string, around?: string): Promise<void> => {
    if (!branches.has(parent ?? ''))
      branches.set(parent ?? '', await readBranch(database, actor, { scheme, kind, lang, deprecated, parent, around }));
  };
  await load(undefined, paths[0]?.[0]?.uri);
  const open: string[] = [];
  for (const path of paths.slice(0, MAX_OPEN_PATHS)) {
    const uris = path.map(({ uri }) => uri);
    for (const [depth, uri] of uris.slice(0, MAX_OPEN_DEPTH).entries()) {
      await load(uri, uris[depth + 1]);
      open.push(uris.slice(0, depth + 1).join(' '));
    }
  }
  return { kind, branches: [...branches], open };
}
